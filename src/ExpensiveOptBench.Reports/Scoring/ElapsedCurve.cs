namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>A cell's runs at one checkpoint: their mean elapsed time, and their mean score with its standard error.</summary>
internal sealed record ElapsedPoint(double Seconds, double Score, double Error);

/// <summary>One entrant's score against elapsed time on one problem. JSON reports hold it under these names.</summary>
/// <param name="Problem">The problem's label.</param>
/// <param name="Optimiser">The entrant's label.</param>
/// <param name="Method">The label that it shares with the same optimiser on other numbers of workers.</param>
/// <param name="Workers">How many evaluations it could have in flight.</param>
/// <param name="Curve">The checkpoints at which some run had a recommendation; at least one.</param>
internal sealed record ElapsedCurve(
    string Problem, string Optimiser, string Method, int Workers, IReadOnlyList<ElapsedPoint> Curve)
{
    public double Score => Curve[^1].Score;

    public double Seconds => Curve[^1].Seconds;

    /// <summary>The score with which its method ends on one worker, less the tolerance; null if that is not above 0.</summary>
    public double? Target { get; private init; }

    /// <summary>How many times sooner than on one worker it reaches <see cref="Target"/>; null if it never does.</summary>
    public double? SpeedUp { get; private init; }

    /// <summary>Those of a problem, by method and then by workers. There are none in a study without elapsed times.</summary>
    public static IReadOnlyList<ElapsedCurve> AllOf(ScoredStudy study, ScoredProblem problem) =>
    [
        .. from cell in problem.Ranks && RunClock.IsKeptBy(study.Whole) ? problem.Cells : []
           let points = PointsOf(problem, cell)
           where points.Count > 0
           group new ElapsedCurve(problem.Label, cell.Optimiser, cell.Method, cell.Workers, points) by cell.Method into method
           from curve in method.OrderBy(curve => curve.Workers)
           select curve.Beside(method.FirstOrDefault(other => other.Workers == 1), study.Whole.Scoring.Tolerance),
    ];

    private static List<ElapsedPoint> PointsOf(ScoredProblem problem, Cell cell)
    {
        List<ElapsedPoint> points = [];
        foreach (var (checkpoint, point) in ProgressPoint.CurveOf(cell, problem.Entry).Skip(1).Index())
        {
            // The runs that have a recommendation may be others than before, but time must not run backwards.
            if (cell.Clock.SecondsTo(cell, checkpoint) is { } seconds)
            {
                points.Add(new(Math.Max(seconds, points.LastOrDefault()?.Seconds ?? 0), point.Score, point.Error));
            }
        }

        return points;
    }

    // One worker is timed to the same target, or an optimiser that levels off early would be credited with its own idling.
    private ElapsedCurve Beside(ElapsedCurve? alone, double tolerance) => alone?.Score - tolerance is > 0 and var target
        ? this with
        {
            Target = target,
            SpeedUp = SecondsTo(target) is > 0 and var seconds ? alone!.SecondsTo(target) / seconds : null,
        }
        : this;

    private double? SecondsTo(double score) =>
        Curve.Prepend(new(0, 0, 0)).Zip(Curve).FirstOrDefault(step => step.Second.Score >= score) is ({ } before, { } after)
            ? PortableMath.Lerp(before.Seconds, after.Seconds, (score - before.Score) / (after.Score - before.Score))
            : null;
}
