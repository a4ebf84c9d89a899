namespace ExpensiveOptBench.Optimisers.Recursive;

/// <summary>
/// Step 4, which the paper leaves to a person: a low and a high level of each variable, on either side of a centre point.
/// </summary>
internal sealed class Ranges
{
    // Reaches are shares of a variable's whole range, on its own scale.
    private const double FirstReach = 0.25, LeastFirstReach = 0.1, GreatestReach = 0.5;
    private const double LeastWithNoise = 1.0 / 40, LeastWithout = 1e-7;
    private const double Narrowing = 0.5, Widening = 1.5;

    private readonly Space space;
    private readonly double[] reaches;
    private readonly int[] lastMoves;

    private Ranges(Space space, Point centre, IEnumerable<double> reaches, int[] lastMoves)
    {
        (this.space, Centre, this.lastMoves) = (space, centre, lastMoves);
        this.reaches = [.. reaches.Zip(space.Variables.Select(OneStep), Math.Max)];
        Low = [.. space.Variables.Select((_, j) => Level(j, -1))];
        High = [.. space.Variables.Select((_, j) => Level(j, +1))];
    }

    public Point Centre { get; }

    public Point Low { get; }

    public Point High { get; }

    /// <summary>Wide ranges around a point of which nothing is known.</summary>
    public static Ranges Around(Space space, Point centre) => Around(space, centre, FirstReach);

    /// <summary>Moderate ranges around a good plan.</summary>
    public static Ranges Reopened(Space space, Point centre) => Around(space, centre, FirstReach * Narrowing);

    /// <summary>Ranges from one plan to another, which bracket a limit if the plans do.</summary>
    public static Ranges Between(Space space, Point one, Point other)
    {
        var ends = space.ToUnit(one).Zip(space.ToUnit(other)).ToList();
        var centre = space.FromUnit([.. ends.Select(end => (end.First + end.Second) / 2)]);
        var reaches = ends.Select(end => Math.Max(Math.Abs(end.First - end.Second) / 2, LeastFirstReach));
        return new(space, centre, reaches, new int[space.Dimension]);
    }

    /// <summary>Around a new plan: wider where it ran to the same end again, narrower where it turned or stopped.</summary>
    public Ranges MovedTo(Point plan)
    {
        int[] moves = [.. plan.Select((value, j) => value.CompareTo(Centre[j]))];
        double Change(int j) => moves[j] == 0 ? 1
            : moves[j] == -lastMoves[j] || (plan[j] > Low[j] && plan[j] < High[j]) ? Narrowing
            : moves[j] == lastMoves[j] ? Widening
            : 1;
        return new(space, plan, reaches.Select((reach, j) => Math.Min(reach * Change(j), GreatestReach)), moves);
    }

    /// <summary>The same centre with every range narrower; null if they are too narrow already to show anything.</summary>
    public Ranges? Narrowed(bool noisy)
    {
        var least = noisy ? LeastWithNoise : LeastWithout;
        return space.Variables.Where((variable, j) => reaches[j] > Math.Max(least, OneStep(variable))).Any()
            ? new(space, Centre, reaches.Select(reach => reach * Narrowing), new int[space.Dimension])
            : null;
    }

    private static Ranges Around(Space space, Point centre, double reach) =>
        new(space, centre, Enumerable.Repeat(reach, space.Dimension), new int[space.Dimension]);

    private static double OneStep(Variable variable) =>
        variable.IsDiscrete || variable.IsConstant ? 1 / (variable.Max - variable.Min + 1) : 0;

    private double Level(int j, int side)
    {
        var variable = space.Variables[j];
        var level = variable.FromUnit(variable.ToUnit(Centre[j]) + (side * reaches[j]));
        var nearest = variable.IsDiscrete ? variable.Nearest(Centre[j] + side) : Centre[j];
        return side < 0 ? Math.Min(level, nearest) : Math.Max(level, nearest);
    }
}
