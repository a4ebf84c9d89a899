namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>A feasible point, and where it lies in the <see cref="Box"/>.</summary>
internal sealed record Site(Point Point, double[] X);

/// <summary>A side of a linear constraint as seen from a site: a step s must keep Normal . s at or below the slack.</summary>
internal sealed record Wall(double[] Normal, double Slack);

/// <summary>A space as the methods see it: an axis from 0 to 1 for each variable that is not constant.</summary>
internal sealed class Box
{
    private readonly Space space;
    private readonly int[] free;
    private readonly Variable[] variables;
    private readonly double[] lengths;

    /// <param name="space">The task's space.</param>
    /// <param name="widestCell">An integer's axis is shortened until one step is no longer than this.</param>
    public Box(Space space, double widestCell = 1)
    {
        this.space = space;
        free = [.. Enumerable.Range(0, space.Dimension).Where(j => !space.Variables[j].IsConstant)];
        variables = [.. free.Select(j => space.Variables[j])];
        lengths = [.. variables.Select(v => v.IsDiscrete ? Math.Min(1, widestCell * (v.Max - v.Min + 1)) : 1)];
        Integers = [.. Enumerable.Range(0, Dimension).Where(IsInteger)];
        Lower = [.. variables.Select((variable, j) => Position(j, variable.Min))];
        Upper = [.. variables.Select((variable, j) => Position(j, variable.Max))];
        Start = Locate(space.Start);
    }

    public int Dimension => free.Length;

    public IReadOnlyList<int> Integers { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public Site Start { get; }

    public bool HasWalls => space.Constraints.Count > 0;

    /// <summary>Two choices are as good as a switch, but more have no order.</summary>
    public static string? WhyNot(Space space) =>
        space.Variables.FirstOrDefault(variable => variable is { Kind: VariableKind.Categorical, Max: > 1 }) is { } unordered
            ? $"it needs ordered variables, and \"{unordered.Name}\" is categorical with more than two choices"
            : null;

    public bool IsInteger(int j) => variables[j].IsDiscrete;

    public Site Locate(Point point) => new(point, [.. free.Select((index, j) => Position(j, point[index]))]);

    /// <summary>The feasible site at or near a position.</summary>
    public Site Snap(double[] x) => x.AsSpan().SequenceEqual(Start.X) ? Start : Locate(space.Repair(Values(x)));

    /// <summary>The position moved within the bounds and the linear constraints, but not rounded.</summary>
    public double[] Confine(double[] x)
    {
        double[] clipped = [.. x.Select((position, j) => Math.Clamp(position, Lower[j], Upper[j]))];
        return HasWalls && Values(clipped) is var values && !space.IsFeasible(values)
            ? clipped.Plus(Snap(clipped).X.Minus(Locate(Point.Of(values)).X))
            : clipped;
    }

    /// <summary>The positions between which an integer keeps its value. An end value has one infinite side.</summary>
    public (double Low, double High) Cell(int j, double position)
    {
        var value = variables[j].FromUnit(position / lengths[j]);
        return (
            value > variables[j].Min ? Position(j, value - 0.5) : double.NegativeInfinity,
            value < variables[j].Max ? Position(j, value + 0.5) : double.PositiveInfinity);
    }

    /// <summary>The site after a step along one axis. An integer moves by at least one, where its bounds allow.</summary>
    public Site Along(Site site, int j, double step)
    {
        var values = site.Point.ToArray();
        var (from, to) = (values[free[j]], variables[j].FromUnit((site.X[j] + step) / lengths[j]));
        values[free[j]] = IsInteger(j) && to == from ? from + Math.Sign(step) : to;
        return Locate(space.Repair(values));
    }

    /// <summary>A step each way along one axis. Where a bound or constraint blocks one, the second is a double step.</summary>
    public Site[] Around(Site site, int j, double step)
    {
        var (up, down) = (Along(site, j, step), Along(site, j, -step));
        var (above, below) = (up.X.DistanceTo(site.X), down.X.DistanceTo(site.X));
        return below < Math.Min(above, step) / 4 ? [up, Along(up, j, step)]
            : above < Math.Min(below, step) / 4 ? [down, Along(down, j, -step)]
            : [up, down];
    }

    /// <summary>The linear constraints. On a log scale they curve, so these are their tangents.</summary>
    public IEnumerable<Wall> WallsAt(Site site)
    {
        foreach (var constraint in space.Constraints)
        {
            double[] normal = [.. free.Select((index, j) => constraint.Coefficients[index] * Slope(j, site.Point[index]))];
            var (length, sum) = (normal.Aggregate(0.0, PortableMath.Hypot), constraint.Sum(site.Point.Span));
            foreach (var (sign, slack) in new[] { (1, constraint.Upper - sum), (-1, sum - constraint.Lower) })
            {
                if (length > 0 && double.IsFinite(slack))
                {
                    yield return new(normal.Times(sign / length), Math.Max(slack, 0) / length);
                }
            }
        }
    }

    private double Position(int j, double value) => lengths[j] * variables[j].ToUnit(value);

    private double Slope(int j, double value)
    {
        var margin = IsInteger(j) ? 0.5 : 0;
        var (low, high) = (variables[j].Min - margin, variables[j].Max + margin);
        return (variables[j].Scale == Scale.Log ? value * PortableMath.Log(high / low) : high - low) / lengths[j];
    }

    private double[] Values(double[] x)
    {
        var values = space.Start.ToArray();
        for (var j = 0; j < free.Length; j++)
        {
            values[free[j]] = variables[j].FromUnit(x[j] / lengths[j]);
        }

        return values;
    }
}
