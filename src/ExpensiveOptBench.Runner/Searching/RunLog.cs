using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>Where a run's records go, and where those of its interrupted attempt come from.</summary>
internal interface IRunLog
{
    /// <summary>The next evaluation already paid for; null once there are none left.</summary>
    EvaluationRecord? Replay();

    void Append(JournalRecord record);
}

/// <summary>A run's records, kept in memory.</summary>
internal sealed class MemoryLog : IRunLog
{
    public List<JournalRecord> Records { get; } = [];

    public EvaluationRecord? Replay() => null;

    public void Append(JournalRecord record) => Records.Add(record);
}

/// <summary>
/// A run's journal. A replay makes the checkpoints and traces again, and those already stored are not stored twice.
/// </summary>
internal sealed class JournalLog : IRunLog, IDisposable
{
    private readonly JournalWriter writer;
    private readonly JournalReader? reader;
    private long evaluations;
    private int checkpoints;
    private int traces;

    public JournalLog(Journal journal, RunState state)
    {
        (evaluations, checkpoints, traces) = (state.Evaluations, state.Checkpoints.Count, state.Traces);
        writer = new JournalWriter(journal, state.IntactLength);
        reader = evaluations > 0 ? new JournalReader(journal) : null;
    }

    public EvaluationRecord? Replay()
    {
        while (evaluations > 0 && reader!.Next() is { } record)
        {
            if (record is EvaluationRecord evaluation)
            {
                evaluations--;
                return evaluation;
            }
        }

        return null;
    }

    public void Append(JournalRecord record)
    {
        var stored = (record is CheckpointRecord && checkpoints-- > 0) || (record is TraceRecord && traces-- > 0);
        if (!stored)
        {
            writer.Append(record);
        }
    }

    public void Dispose()
    {
        reader?.Dispose();
        writer.Dispose();
    }
}
