using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>
/// Where a run's records go, and where those of its earlier attempt come from. Every attempt writes the run from its start,
/// and passes on what it takes from the earlier one.
/// </summary>
internal interface IRunLog
{
    /// <summary>The earlier attempt's next evaluation, checkpoint, trace or restart; null once there are none left.</summary>
    JournalRecord? Earlier { get; }

    /// <summary>Whether <see cref="Earlier"/> is a failure whose cause has passed. It counts as never made.</summary>
    bool IsVoid { get; }

    /// <summary>The restarts that are still to come in the earlier attempt.</summary>
    int RestartsAhead { get; }

    /// <summary>Moves past <see cref="Earlier"/>.</summary>
    void Advance();

    /// <summary>Stores a new result for <see cref="Earlier"/>, which is void.</summary>
    void Correct(EvaluationRecord result);

    /// <summary>Makes this attempt the run's own. Nothing may be left of the earlier one.</summary>
    void CatchUp();

    void Append(JournalRecord record);

    /// <summary>Ends the run. If evaluations of the earlier attempt are left, it is that attempt which is kept.</summary>
    void End(EndRecord end);
}

/// <summary>A run's records, kept in memory.</summary>
/// <param name="history">Evaluations that were paid for before a restart; none for a run from its start.</param>
internal sealed class MemoryLog(IReadOnlyList<EvaluationRecord> history) : IRunLog
{
    private readonly Queue<JournalRecord> earlier = new(history.Count == 0 ? [] : [.. history, new RestartRecord()]);

    public List<JournalRecord> Records { get; } = [];

    public JournalRecord? Earlier => earlier.TryPeek(out var next) ? next : null;

    public bool IsVoid => false;

    public int RestartsAhead => earlier.Count > 0 ? 1 : 0;

    public void Advance() => earlier.Dequeue();

    public void Correct(EvaluationRecord result) => throw new InvalidOperationException("Nothing in memory is void.");

    public void CatchUp()
    {
    }

    public void Append(JournalRecord record) => Records.Add(record);

    public void End(EndRecord end) => Records.Add(end);
}
