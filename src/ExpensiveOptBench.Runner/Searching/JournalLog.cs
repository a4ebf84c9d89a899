using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>
/// A run's journal. A replay may come to other checkpoints than before, or correct an evaluation, so it is written as a draft.
/// That replaces the journal only once it holds every paid evaluation, and before anything new is paid for.
/// </summary>
internal sealed class JournalLog : IRunLog, IDisposable
{
    private readonly Journal journal;
    private readonly RunState state;
    private JournalWriter writer;
    private JournalReader? reader;
    private JournalDraft? draft;
    private long index;

    public JournalLog(Journal journal, RunState state)
    {
        (this.journal, this.state) = (journal, state);
        writer = new JournalWriter(journal, state.Evaluations > 0 ? state.IntactLength : 0);
        if (state.Evaluations > 0)
        {
            (reader, draft, RestartsAhead) = (new(journal), new(journal), state.Restarts);
            Advance();
        }
    }

    public JournalRecord? Earlier { get; private set; }

    public bool IsVoid { get; private set; }

    public int RestartsAhead { get; private set; }

    public void Advance()
    {
        index += Earlier is EvaluationRecord ? 1 : 0;
        RestartsAhead -= Earlier is RestartRecord ? 1 : 0;
        do
        {
            Earlier = reader!.Next();
        }
        while (Earlier is not (null or EvaluationRecord or CheckpointRecord or TraceRecord or RestartRecord));

        IsVoid = false;
        if (Earlier is EvaluationRecord && state.Corrections.TryGetValue(index, out var corrected))
        {
            (Earlier, IsVoid) = (corrected ?? Earlier, corrected is null);
        }
    }

    public void Correct(EvaluationRecord result) => writer.Append(new CorrectionRecord(index, result));

    public void CatchUp()
    {
        if (draft is null)
        {
            return;
        }

        // Windows cannot rename over a file that is open.
        reader!.Dispose();
        writer.Dispose();
        writer = new JournalWriter(journal, draft.Commit());
        (reader, draft, Earlier) = (null, null, null);
    }

    public void Append(JournalRecord record)
    {
        if (draft is null)
        {
            writer.Append(record);
        }
        else
        {
            draft.Append(record);
        }
    }

    public void End(EndRecord end)
    {
        if (index == state.Evaluations)
        {
            CatchUp();
        }

        writer.Append(end);
    }

    public void Dispose()
    {
        reader?.Dispose();
        draft?.Dispose();
        writer.Dispose();
    }
}
