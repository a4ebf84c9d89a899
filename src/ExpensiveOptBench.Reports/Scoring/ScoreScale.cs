using ExpensiveOptBench.Reports.Statistics;
using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>Turns a problem's values into scores: 0 at the baseline and 100 at the best known value.</summary>
internal sealed record ScoreScale(double? Baseline, double? Best, int Sign, bool Provisional)
{
    public const string Linear = "linear";
    public const string Log = "log";

    /// <summary>Keeps sums of scores finite when a value passes the best known by hundreds of orders of magnitude.</summary>
    private const double Ceiling = 1e100;

    // Anchors are found by a search, so even without noise they are only good to about this share of their distance.
    private const double FinestShare = 1e-6;

    // Keeps at least one tenfold gain on the scale.
    private const double CoarsestShare = 0.1;

    public bool IsLog { get; private init; }

    public string Name => IsLog ? Log : Linear;

    /// <summary>On the log scale, the gap to the best value that already scores 100.</summary>
    public double? Resolution => IsLog ? 2 * HalfSpan * Floor : null;

    /// <summary>Half the distance between the anchors, which cannot overflow; null if they span nothing.</summary>
    public double? HalfSpan => Sign * ((Baseline / 2) - (Best / 2)) is > 0 and var half ? half : null;

    /// <summary>The median standard error of the final values; null if they have none.</summary>
    public double? Noise { get; private init; }

    /// <summary>How far apart two scores may lie by rounding alone, which grows with the values' common part.</summary>
    public Rounding Rounding
    {
        get
        {
            var size = Math.Max(Math.Abs(Baseline ?? 0), Math.Abs(Best ?? 0));
            var share = 4 * (Math.BitIncrement(size) - size) / HalfSpan ?? 0;
            return new(100 * (IsLog ? share / Math.Max(Floor, FinestShare) : share));
        }
    }

    // The resolution, as a share of the distance between the anchors.
    private double Floor { get; init; }

    /// <param name="problem">The problem.</param>
    /// <param name="runs">All its runs at any budget, whichever of them the report shows.</param>
    /// <param name="bestValue">Stands in for a missing best anchor.</param>
    /// <param name="name">The scale asked for; null for the problem's own.</param>
    public static ScoreScale Of(ProblemEntry problem, IReadOnlyList<RunRow> runs, double? bestValue, string? name)
    {
        var (baseline, best, provisional) = problem.Anchors;
        var scale = new ScoreScale(
            problem.BaselineFrom(runs),
            best ?? bestValue,
            problem.Sign,
            provisional || baseline is null || best is null)
        {
            IsLog = (name ?? problem.Scale) == Log,
            Noise = SampleSummary.Median(runs.Select(run => run.ValueSe).OfType<double>()) is > 0 and var noise ? noise : null,
        };
        var share = problem.Resolution is { } declared
            ? Math.Max(declared / 2 / scale.HalfSpan ?? 0, double.Epsilon)
            : Math.Max((OneDigit(scale.Noise) ?? GridCell(problem)) / 2 / scale.HalfSpan ?? 0, FinestShare);
        return scale with { Floor = Math.Min(share, CoarsestShare) };
    }

    /// <summary>Null if the anchors span nothing.</summary>
    /// <param name="value">An assessed value.</param>
    /// <param name="credit">
    /// The share of its linear score that the plan keeps. It is taken before the logarithm, or a plan that passes the best value
    /// by breaking a limit would keep most of 100, where sound plans near the best have far less.
    /// </param>
    /// <param name="most">The greatest linear score from which that share is taken.</param>
    public double? Score(double value, double credit, double most)
    {
        if (HalfSpan is not { } half)
        {
            return null;
        }

        var whole = Math.Clamp(100 * (Sign * ((Baseline!.Value / 2) - (value / 2)) / half), 0, Math.Min(most, Ceiling));
        var gap = credit < 1 ? 1 - (credit * whole / 100) : Sign * ((value / 2) - (Best!.Value / 2)) / half;
        return IsLog ? 100 * Math.Abs(PortableMath.Log(Math.Clamp(gap, Floor, 1)) / PortableMath.Log(Floor)) : credit * whole;
    }

    // The median moves a little with every entrant, and its first digit seldom does.
    private static double? OneDigit(double? value) =>
        Wording.Number(value, 1) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : null;

    // Half a cell, so that one wrong point of the grid is not as good as none.
    private static double? GridCell(ProblemEntry problem) => 0.5 / problem.Threshold?.Reference?.Length;
}
