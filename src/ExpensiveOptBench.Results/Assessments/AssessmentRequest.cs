using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Results.Assessments;

/// <summary>A point to judge, with the replication numbers to judge it on.</summary>
internal sealed record AssessmentRequest(double[] X, long First, int Count)
{
    /// <summary>While the verdict is close, the replications are doubled up to this many.</summary>
    public int Most { get; private init; }

    public IEnumerable<long> Numbers => Enumerable.Range(0, Count).Select(n => First + n);

    public static AssessmentRequest For(double[] x, AssessmentEntry settings, int replications, long first = 0) =>
        settings.Exact ? new(x, EvaluationRecord.ExactMean, 1) : new(x, first, replications);

    public static AssessmentRequest Final(double[] x, AssessmentEntry settings) =>
        For(x, settings, settings.FinalReplications) with { Most = settings.Safeguards?.MostReplications ?? 0 };

    /// <summary>
    /// What each checkpoint of an ended run needs. The last one is final, also if the run failed before its end. An optimisation
    /// has only that one assessed, and then its start point.
    /// </summary>
    public static IEnumerable<AssessmentRequest> For(IReadOnlyList<CheckpointRecord> checkpoints, ProblemEntry problem) =>
        problem.Start is not null && checkpoints is [.., var last]
            ? StartComparison.Requests(last.X, problem)
            : checkpoints.Select((checkpoint, n) => n == checkpoints.Count - 1
                ? Final(checkpoint.X, problem.Assessment)
                : For(checkpoint.X, problem.Assessment, problem.Assessment.Replications));
}
