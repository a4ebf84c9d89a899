using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Forest;

/// <summary>The observations that the forest is grown on, one row for each replication.</summary>
internal sealed class RunHistory(Space space)
{
    // Bounds the cost of a forest. Past it, the best quarter of this many stay, and the newest half.
    private const int Capacity = 2000;

    private List<(Point Point, double[] Codes, double Merit)> rows = [];

    public int Count => rows.Count;

    public bool HasSuccess { get; private set; }

    public IEnumerable<Point> Points => rows.Select(row => row.Point).Distinct();

    /// <summary>A number's place on its scale, or a category's index. An inactive variable is -1.</summary>
    public static double[] Encode(Space space, Point point, double[] codes)
    {
        for (var j = 0; j < codes.Length; j++)
        {
            var variable = space.Variables[j];
            codes[j] = space.HasConditions && !space.IsActive(j, point.Span) ? -1
                : variable.Kind == VariableKind.Categorical ? point[j]
                : variable.ToUnit(point[j]);
        }

        return codes;
    }

    /// <summary>
    /// Values scaled to (0, 1], whose logarithms the forest fits. 0 is as far below the least as the 5th percentile is above it,
    /// so the best few values are spread out most. A failure counts as the worst value.
    /// </summary>
    public static double[] Costs(double[] merits)
    {
        var values = Standardisation.Targets(merits);
        double[] sorted = [.. values.Order()];
        var (whole, part) = Math.DivRem(sorted.Length - 1, 20);
        var percentile = PortableMath.Lerp(sorted[whole], sorted[Math.Min(whole + 1, sorted.Length - 1)], part / 20.0);
        var offset = percentile - sorted[0] + 1e-10;
        return Array.ConvertAll(values, value => (value - sorted[0] + offset) / (sorted[^1] - sorted[0] + offset));
    }

    public void Add(Observation observation)
    {
        rows.Add((observation.Point, Encode(space, observation.Point, new double[space.Dimension]), observation.Merit));
        HasSuccess |= double.IsFinite(observation.Merit);
        if (rows.Count > Capacity)
        {
            var best = Enumerable.Range(0, rows.Count).OrderBy(i => rows[i].Merit).Take(Capacity / 4).ToHashSet();
            rows = [.. rows.Where((_, i) => i > Capacity / 2 || best.Contains(i))];
        }
    }

    public RandomForest Grow(int trees, int leastLeaf, RandomStream random)
    {
        bool[] isCategory = [.. space.Variables.Select(variable => variable.Kind == VariableKind.Categorical)];
        var costs = Costs([.. rows.Select(row => row.Merit)]);
        var grower = new TreeGrower([.. rows.Select(row => row.Codes)], costs, isCategory, leastLeaf, random);
        return new([.. Enumerable.Range(0, trees).Select(_ => grower.Grow(Bootstrap(random)))]);
    }

    private int[] Bootstrap(RandomStream random) => [.. rows.Select(_ => random.NextInt(rows.Count))];
}
