namespace ExpensiveOptBench.Simulation.Surrogates;

/// <summary>
/// A sum of regression trees. Their nodes stand one after another, each before its left and then its right subtree.
/// </summary>
internal sealed class TreeSum
{
    public const int Leaf = -1;

    private readonly List<int> roots = [];
    private readonly int[] rightChildren;

    /// <exception cref="InvalidDataException">The nodes do not make whole trees.</exception>
    public TreeSum(int[] features, float[] values)
    {
        (Features, Values, rightChildren) = (features, values, new int[features.Length]);
        Stack<int> open = [];
        var root = 0;
        for (var node = 0; node < features.Length; node++)
        {
            if (features[node] >= 0)
            {
                open.Push(node);
            }
            else if (open.TryPop(out var parent))
            {
                rightChildren[parent] = node + 1;
            }
            else
            {
                roots.Add(root);
                root = node + 1;
            }
        }

        if (values.Length != features.Length || root != features.Length)
        {
            throw new InvalidDataException("a tree is cut short");
        }
    }

    /// <summary>The feature that each node tests, or <see cref="Leaf"/>.</summary>
    public int[] Features { get; }

    /// <summary>A leaf's value; for any other node, the greatest value of its feature that goes left.</summary>
    public float[] Values { get; }

    internal int Count => roots.Count;

    public double Predict(ReadOnlySpan<float> features)
    {
        var sum = 0.0;
        for (var tree = 0; tree < Count; tree++)
        {
            sum += Term(tree, features);
        }

        return sum;
    }

    public float Term(int tree, ReadOnlySpan<float> features)
    {
        var node = roots[tree];
        while (Features[node] >= 0)
        {
            node = features[Features[node]] <= Values[node] ? node + 1 : rightChildren[node];
        }

        return Values[node];
    }
}
