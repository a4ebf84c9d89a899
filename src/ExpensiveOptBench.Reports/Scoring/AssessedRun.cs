using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>A run with the recommendations that it made, before any of them is scored.</summary>
internal sealed class AssessedRun
{
    private readonly ProblemEntry problem;

    public AssessedRun(RunRow row, IEnumerable<RecommendationRow> recommendations, ProblemEntry problem)
    {
        (Row, this.problem) = (row, problem);
        RecommendationRow[] stated = [.. recommendations.OrderBy(recommendation => recommendation.Share)];
        var checkpoints = problem.Assessment.Checkpoints;
        var shares = Enumerable.Range(1, checkpoints).Select(k => (k + 1e-6) / checkpoints);
        Checkpoints = [.. shares.Select(share => stated.LastOrDefault(recommendation => recommendation.Share < share))];

        // The runs table has the last word on the final value.
        var final = (Final ?? new() { FailedReplications = 0 }) with { Value = row.Value, Feasible = row.Feasible };
        Plan = AssessedPlan.Of(problem, final, problem.Assessment.FinalReplications);
    }

    public RunRow Row { get; }

    /// <summary>The recommendation that stood at each checkpoint: the latest so far, or null before the first.</summary>
    public IReadOnlyList<RecommendationRow?> Checkpoints { get; }

    public RecommendationRow? Final => Checkpoints[^1];

    /// <summary>The assessment of its last recommendation.</summary>
    public AssessedPlan Plan { get; }

    /// <summary>The assessment that stood at each checkpoint; null before the first.</summary>
    public IEnumerable<AssessedPlan?> Plans => Checkpoints.SkipLast(1)
        .Select(held => held is null ? null
            : ReferenceEquals(held, Final) ? Plan
            : AssessedPlan.Of(problem, held, problem.Assessment.Replications))
        .Append(Plan);
}
