namespace ExpensiveOptBench.Numerics;

/// <summary>
/// A space as the inputs of a model, all in [0, 1]: a number is its place on its scale, a categorical variable has one
/// indicator per choice, and a constant has no feature.
/// </summary>
public sealed class FeatureMap
{
    private readonly Variable[] variables;
    private readonly int[] starts;

    /// <summary>Lays out the features of <paramref name="space"/>, in the order of its variables.</summary>
    public FeatureMap(Space space)
    {
        (Space, variables, starts) = (space, [.. space.Variables], new int[space.Dimension + 1]);
        for (var j = 0; j < variables.Length; j++)
        {
            starts[j + 1] = starts[j] + (variables[j].IsConstant ? 0 : Math.Max(variables[j].Choices.Count, 1));
        }
    }

    /// <summary>The space that is encoded.</summary>
    public Space Space { get; }

    /// <summary>The number of features; 0 if every variable is constant.</summary>
    public int Dimension => starts[^1];

    /// <summary>Where the features of one variable lie.</summary>
    public Range FeaturesOf(int variable) => starts[variable]..starts[variable + 1];

    /// <summary>A point's features.</summary>
    public double[] Encode(Point point)
    {
        var features = new double[Dimension];
        Encode(point, features);
        return features;
    }

    /// <summary>Writes a point's <see cref="Dimension"/> features.</summary>
    public void Encode(Point point, Span<double> features)
    {
        Vectors.RequireEqual(features.Length, Dimension);
        features.Clear();
        for (var j = 0; j < variables.Length; j++)
        {
            var width = starts[j + 1] - starts[j];
            if (width == 1)
            {
                features[starts[j]] = variables[j].ToUnit(point[j]);
            }
            else if (width > 1)
            {
                features[starts[j] + (int)point[j]] = 1;
            }
        }
    }

    /// <summary>The feasible point at or near any features. Of a variable's choices, that with the largest indicator wins.</summary>
    public Point Decode(ReadOnlySpan<double> features)
    {
        Vectors.RequireEqual(features.Length, Dimension);
        var x = new double[variables.Length];
        for (var j = 0; j < x.Length; j++)
        {
            var own = features[starts[j]..starts[j + 1]];
            x[j] = own.Length switch
            {
                0 => variables[j].Min,
                1 => variables[j].FromUnit(own[0]),
                _ => IndexOfLargest(own),
            };
        }

        return Space.Repair(x);
    }

    private static int IndexOfLargest(ReadOnlySpan<double> values)
    {
        var largest = 0;
        for (var i = 1; i < values.Length; i++)
        {
            largest = values[i] > values[largest] ? i : largest;
        }

        return largest;
    }
}
