using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>
/// Seeks the least value of one posterior sample among a region's candidates. A joint draw at them all would cost the cube of
/// their number, so it draws at a few, and then at those of the rest where these lead it to expect least.
/// </summary>
internal sealed class ThompsonSearch(FeatureMap map, int candidates, RandomStream random)
{
    private const int Scouts = 48, Finalists = 24;

    // In many dimensions a candidate moves only about this many variables.
    private const double Moved = 20;

    private readonly Variable[] variables = [.. map.Space.Variables];
    private readonly double[] features = new double[map.Dimension];

    /// <summary>The point and its drawn value; null if it meets no point that is new.</summary>
    public Candidate? Least(TrustRegion region, Func<Point, bool> isNew)
    {
        var (path, centre, sides) = (region.Process.Draw(random), region.Best!.Point, region.Sides());
        var box = BoxAround(centre, sides);
        var points = new Point[candidates];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = Perturb(centre, box, sides);
        }

        HashSet<Point> seen = [];
        List<Candidate> drawn = [];

        // Repairs are dear, so only the points that are drawn get one, and few are tried.
        void Reveal(IEnumerable<Point> queue, int count) => drawn.AddRange(queue.Take(4 * count)
            .Select(point => map.Space.Canonical(map.Space.Repair(point.Span)))
            .Where(point => isNew(point) && seen.Add(point)).Take(count)
            .Select(point => new Candidate(point, path.Reveal(Encode(point)))));

        Reveal(points, Scouts);
        Reveal(points.Skip(Scouts).OrderBy(point => path.Expect(Encode(point))).Distinct(), Finalists);
        return drawn.MinBy(candidate => candidate.Loss);
    }

    private double[] Encode(Point point)
    {
        map.Encode(point, features);
        return features;
    }

    // Nothing is known of a variable that is inactive at the centre, so it may take any value.
    private (double Low, double High)[] BoxAround(Point centre, double[] sides) =>
    [
        .. variables.Select((variable, j) => map.Space.IsActive(j, centre.Span) && variable.ToUnit(centre[j]) is var middle
            ? (Math.Max(middle - (sides[j] / 2), 0), Math.Min(middle + (sides[j] / 2), 1))
            : (0, 1)),
    ];

    private Point Perturb(Point centre, (double Low, double High)[] box, double[] sides)
    {
        Span<double> x = variables.Length <= 256 ? stackalloc double[variables.Length] : new double[variables.Length];
        var (chance, sure) = (Moved / x.Length, random.NextInt(x.Length));
        for (var j = 0; j < x.Length; j++)
        {
            var moves = chance >= 1 || j == sure || random.NextDouble() < chance;
            x[j] = moves ? Move(variables[j], centre[j], box[j], sides[j]) : centre[j];
        }

        return Point.Of(x);
    }

    // However small the box, about one discrete variable of each candidate still tries another value.
    private double Move(Variable variable, double value, (double Low, double High) range, double side)
    {
        var leastChance = 1.0 / (variables.Length + 1);
        if (variable.Kind == VariableKind.Categorical)
        {
            return random.NextDouble() < Math.Max(side, leastChance) ? random.NextInt(variable.Choices.Count) : value;
        }

        var moved = variable.FromUnit(range.Low + (random.NextDouble() * (range.High - range.Low)));
        return variable.IsDiscrete && moved == value && random.NextDouble() < leastChance
            ? Math.Clamp(value + (2 * random.NextInt(2)) - 1, variable.Min, variable.Max)
            : moved;
    }
}
