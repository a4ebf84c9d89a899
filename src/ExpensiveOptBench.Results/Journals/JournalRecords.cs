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

    /// <summary>As in <see cref="EvaluationRow.ElapsedSeconds"/>.</summary>
    public double? ElapsedSeconds { get; init; }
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
/// <param name="Replayable">False if nothing had succeeded. Every retry builds on what was paid for, whatever this says.</param>
internal sealed record EndRecord(string Status, string? Error, double OptimiserSeconds, bool Replayable) : JournalRecord;

/// <summary>Takes back a run's end, and has every failed replication before it simulated again.</summary>
internal sealed record RetryRecord : JournalRecord;

/// <summary>The simulator was out of order, so each fidelity's failures since its last success are simulated again.</summary>
internal sealed record OutageRecord : JournalRecord;

/// <summary>Takes back a run's end, because its budget has changed.</summary>
internal sealed record ExtensionRecord : JournalRecord;

/// <summary>A new optimiser takes the run over here, with the evaluations before this record as its history.</summary>
internal sealed record RestartRecord : JournalRecord;

/// <summary>What has become of a failed evaluation. It takes effect when the run is next replayed.</summary>
/// <param name="Index">The evaluation's place in the run, from 0.</param>
/// <param name="Evaluation">Its new result; null if its cause has passed, so that it is void and not charged.</param>
internal sealed record CorrectionRecord(long Index, EvaluationRecord? Evaluation) : JournalRecord;
