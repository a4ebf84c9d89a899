using System.Runtime.CompilerServices;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Forest;

/// <summary>A split of a regression tree, or a leaf. A tree is an array of them, with its root first.</summary>
/// <param name="Variable">What a split tests.</param>
/// <param name="Value">A number's threshold, or a leaf's prediction.</param>
/// <param name="Subset">If not 0, the variable is a category, and this is the key of the choices that go right.</param>
/// <param name="Left">Where the left child is, with the right one after it; 0 for a leaf.</param>
internal readonly record struct Node(int Variable, double Value, ulong Subset = 0, int Left = 0)
{
    /// <summary>0 for left and 1 for right. A hash stands for a random subset of any number of choices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Side(double code)
    {
        if (Subset == 0)
        {
            return code > Value ? 1 : 0;
        }

        var hash = (ulong)(code + 2) * Subset;
        return (int)(((hash ^ (hash >> 32)) * 0x9E3779B97F4A7C15) >> 63);
    }
}

/// <summary>Trees that predict the logarithm of a cost. Their disagreement is the forest's uncertainty.</summary>
internal sealed class RandomForest(Node[][] trees)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Prediction Predict(ReadOnlySpan<double> codes)
    {
        // Sums of differences from the first tree give a deviation of exactly 0 where all agree.
        var first = Leaf(trees[0], codes);
        var (sum, squares) = (0.0, 0.0);
        foreach (var tree in trees.AsSpan(1))
        {
            var difference = Leaf(tree, codes) - first;
            (sum, squares) = (sum + difference, squares + (difference * difference));
        }

        var mean = sum / trees.Length;
        return new(first + mean, Math.Sqrt(Math.Max((squares / trees.Length) - (mean * mean), 0)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Leaf(Node[] tree, ReadOnlySpan<double> codes)
    {
        ref var node = ref tree[0];
        while (node.Left != 0)
        {
            node = ref tree[node.Left + node.Side(codes[node.Variable])];
        }

        return node.Value;
    }
}
