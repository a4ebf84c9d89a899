namespace ExpensiveOptBench.Numerics;

/// <summary>
/// A space as the inputs of a model, all in [0, 1]: a number is its place on its scale, a categorical variable has one
/// indicator per choice, and a constant has no feature. An inactive variable has the same features whatever its value: a number
/// is in the middle of its scale, and a categorical variable has no choice.
/// </summary>
public sealed class FeatureMap
{
    private readonly Variable[] variables;
    private readonly int[] starts, free;

    /// <summary>Lays out the features of <paramref name="space"/>, in the order of its variables.</summary>
    public FeatureMap(Space space)
    {
        (Space, variables, starts) = (space, [.. space.Variables], new int[space.Dimension + 1]);
        for (var j = 0; j < variables.Length; j++)
        {
            starts[j + 1] = starts[j] + (variables[j].IsConstant ? 0 : Math.Max(variables[j].Choices.Count, 1));
        }

        free = [.. Enumerable.Range(0, variables.Length).Where(j => !variables[j].IsConstant)];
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
            var isActive = !Space.HasConditions || Space.IsActive(j, point.Span);
            if (width == 1)
            {
                features[starts[j]] = isActive ? variables[j].ToUnit(point[j]) : 0.5;
            }
            else if (width > 1 && isActive)
            {
                features[starts[j] + (int)point[j]] = 1;
            }
        }
    }

    /// <summary>
    /// The feasible point at or near any features. Of a variable's choices, that with the largest indicator wins.
    /// </summary>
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

    /// <summary>
    /// A random feasible point near <paramref name="centre"/>. However small the deviation, a discrete variable has a fair
    /// chance of a whole step or another choice.
    /// </summary>
    /// <param name="centre">A feasible point.</param>
    /// <param name="deviation">The standard deviation of a number's move, as a share of its range.</param>
    /// <param name="share">The chance that an active variable moves. At least one does.</param>
    /// <param name="random">The source of randomness.</param>
    public Point Perturb(Point centre, double deviation, double share, RandomStream random)
    {
        var x = centre.ToArray();
        var movable = Space.HasConditions ? Array.FindAll(free, j => Space.IsActive(j, centre.Span)) : free;
        var sure = movable.Length == 0 ? -1 : movable[random.NextInt(movable.Length)];
        var stepChance = Math.Max(deviation, 1 / (1 + (share * movable.Length)));
        foreach (var j in movable)
        {
            if (j == sure || random.NextDouble() < share)
            {
                x[j] = Move(variables[j], x[j], deviation, stepChance, random);
            }
        }

        return Space.Repair(x);
    }

    private static double Move(Variable variable, double value, double deviation, double stepChance, RandomStream random)
    {
        if (variable.Kind == VariableKind.Categorical)
        {
            var choices = variable.Choices.Count;
            return random.NextDouble() < stepChance ? (value + 1 + random.NextInt(choices - 1)) % choices : value;
        }

        var step = deviation * random.NextNormal();
        var moved = variable.FromUnit(variable.ToUnit(value) + step);
        return variable.IsDiscrete && moved == value && random.NextDouble() < stepChance ? value + Math.Sign(step) : moved;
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
