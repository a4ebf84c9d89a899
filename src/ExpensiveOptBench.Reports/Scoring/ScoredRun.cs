using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>A run with its score, at the end and at every checkpoint.</summary>
internal sealed class ScoredRun(AssessedRun run, ScoreScale scale, ScoringEntry scoring)
{
    public RunRow Row => run.Row;

    /// <summary>Null on a problem that ranks no one.</summary>
    public double? Score { get; } = run.Plan.Score(scale, scoring);

    /// <summary>The recommendation that stood at each checkpoint: the latest so far, or null before the first.</summary>
    public IReadOnlyList<RecommendationRow?> Checkpoints => run.Checkpoints;

    /// <summary>The score at each checkpoint.</summary>
    public IReadOnlyList<double> Progress { get; } = [.. run.Plans.Select(plan => plan?.Score(scale, scoring) ?? 0)];

    public RecommendationRow? Final => run.Final;

    /// <summary>The assessment of its last recommendation.</summary>
    public AssessedPlan Plan => run.Plan;

    /// <summary>The area under the progress curve, with the budget as its unit of width.</summary>
    public double Area => Progress.Average();

    public bool Failed => Row.Status != Status.Ok;
}
