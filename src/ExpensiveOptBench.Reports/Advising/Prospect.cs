using ExpensiveOptBench.Reports.Scoring;

namespace ExpensiveOptBench.Reports.Advising;

/// <summary>Where an optimiser would stand when a user's time runs out, as means over problems.</summary>
/// <param name="Optimiser">Its label.</param>
/// <param name="Score">The score that it would have reached.</param>
/// <param name="Error">The standard error of that score.</param>
/// <param name="Evaluations">The budget that it would have spent.</param>
/// <param name="OptimiserSeconds">The time that it would have taken for itself.</param>
internal sealed record Prospect(string Optimiser, double Score, double Error, double Evaluations, double OptimiserSeconds)
{
    /// <summary>How many evaluations its runs could have in flight.</summary>
    public int Workers { get; private init; }

    // Html/Page/advice.js does the same in the browser, and a test holds the two together.
    public static Prospect Of(string optimiser, IReadOnlyList<ScoredProblem> problems, TimeBudget time)
    {
        var workers = problems[0][optimiser].Workers;
        ProgressPoint[] reached =
            [.. problems.Select(problem => Reached(ProgressPoint.CurveOf(problem[optimiser], problem.Entry), workers, time))];
        return new(
            optimiser,
            reached.Average(point => point.Score),
            Math.Sqrt(reached.Sum(point => point.Error * point.Error)) / reached.Length,
            reached.Average(point => point.Spent),
            reached.Average(point => point.Seconds))
        { Workers = workers };
    }

    public bool IsCloseTo(Prospect other) => Math.Abs(Score - other.Score) <= 2 * PortableMath.Hypot(Error, other.Error);

    // Rounding down to a checkpoint would let a second of overhead cost an hour-long study a tenth of its budget.
    private static ProgressPoint Reached(IReadOnlyList<ProgressPoint> curve, int workers, TimeBudget time)
    {
        double SecondsTo(ProgressPoint point) => time.SecondsTo(point, workers);
        var passed = curve.TakeWhile(point => SecondsTo(point) <= time.TotalSeconds).Count();
        if (passed == curve.Count)
        {
            return curve[^1];
        }

        var (before, after) = (curve[passed - 1], curve[passed]);
        var share = (time.TotalSeconds - SecondsTo(before)) / (SecondsTo(after) - SecondsTo(before));
        return new(Between(p => p.Spent), Between(p => p.Seconds), Between(p => p.Score), Between(p => p.Error));

        double Between(Func<ProgressPoint, double> part) => PortableMath.Lerp(part(before), part(after), share);
    }
}
