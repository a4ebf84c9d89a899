namespace ExpensiveOptBench.Results.Journals;

/// <summary>One entry of a journal.</summary>
internal abstract record JournalRecord;

/// <summary>The first record of every file.</summary>
internal sealed record HeaderRecord(int Format, string Name) : JournalRecord;

/// <summary>A replication that has been paid for. Its objective has the problem's own sign, and is NaN if it failed.</summary>
internal sealed record EvaluationRecord(
    int Fidelity,
    long Replication,
    double[] X,
    double Objective,
    double[] Outputs,
    string? Error,
    double OptimiserSeconds,
    double ProblemSeconds
) : JournalRecord
{
    /// <summary>The replication number under which a problem's exact mean is kept.</summary>
    public const long ExactMean = -1;
}

/// <summary>What a run recommended at checkpoint <paramref name="Number"/>, counted from 1: a point, or else a region.</summary>
internal sealed record CheckpointRecord(int Number, double Spent, double[] X, string? Region, double OptimiserSeconds)
    : JournalRecord;

/// <summary>A row of a method's own table of iterations.</summary>
internal sealed record TraceRecord(double Spent, (string Name, double Number, string? Text)[] Cells) : JournalRecord;

/// <summary>How a run ended.</summary>
/// <param name="Status">One of <see cref="Results.Status"/>.</param>
/// <param name="Error">Why, unless it ended well.</param>
/// <param name="OptimiserSeconds">The optimiser's total time.</param>
/// <param name="Replayable">Whether a retry can build on the evaluations before this record.</param>
internal sealed record EndRecord(string Status, string? Error, double OptimiserSeconds, bool Replayable) : JournalRecord;

/// <summary>Takes back the failures before it: the end of a run, or the failed replications of an assessment.</summary>
internal sealed record RetryRecord : JournalRecord;
