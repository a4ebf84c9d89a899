namespace ExpensiveOptBench.Optimisers.Sampling;

/// <summary>The choices in which one preset differs from another.</summary>
internal sealed record TpeForm
{
    private const int MostGood = 25;
    private const int Remembered = 25;

    /// <summary>
    /// Optuna's multivariate form, with more good trials, weighted by rank, and kernels that narrow sooner but less.
    /// </summary>
    public static TpeForm Modern { get; } = new()
    {
        InitialPoints = 10,
        IsJoint = true,
        GoodCount = trials => Math.Min((int)Math.Ceiling(0.15 * trials), MostGood),
        GoodWeight = (rank, count) => 2.0 * (count - rank) / (count + 1),
        Narrowest = trials => Math.Max(PortableMath.Pow(trials + 2, -1.25), 0.06),
        Smoothing = trials => 1.0 / (trials + 1),
    };

    public static TpeForm Hyperopt { get; } = new()
    {
        InitialPoints = 20,
        TruncatesAsWhole = true,
        GoodCount = trials => Math.Min((int)Math.Ceiling(Math.Sqrt(trials) / 4), MostGood),
        GoodWeight = (_, _) => 1,
        Narrowest = trials => 1.0 / Math.Min(trials + 2, 100),
        Smoothing = _ => 0,
    };

    public required int InitialPoints { get; init; }

    /// <summary>Whether one density covers all variables, rather than each having its own.</summary>
    public bool IsJoint { get; init; }

    /// <summary>Whether a kernel that spills over a bound loses that share of its weight, rather than being scaled up.</summary>
    public bool TruncatesAsWhole { get; init; }

    /// <summary>How many of so many trials are good.</summary>
    public required Func<int, int> GoodCount { get; init; }

    /// <summary>The weight of the good trial of a rank, among so many. The prior's is 1.</summary>
    public required Func<int, int, double> GoodWeight { get; init; }

    /// <summary>The least width of a kernel in a set of so many trials, as a share of the range.</summary>
    public required Func<int, double> Narrowest { get; init; }

    /// <summary>What a categorical kernel gives every choice, beside the 1 for its own, in a set of so many trials.</summary>
    public required Func<int, double> Smoothing { get; init; }

    /// <summary>
    /// The weight of the bad trial at a place by age, among so many: the newest 25 count fully, the oldest 1/n.
    /// </summary>
    public static double BadWeight(int place, int count) =>
        place >= count - Remembered ? 1 : PortableMath.Lerp(1.0 / count, 1, place / Math.Max(count - Remembered - 1.0, 1));
}
