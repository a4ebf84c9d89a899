using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>
/// The results of a job's slots, stored as they finish. The job's own journal gets each only in its turn, which may be long
/// after, so this is what makes a kill cost no more than the flights that were under way.
/// </summary>
internal sealed class Arrivals : IDisposable
{
    private readonly Journal file;
    private readonly long intactLength;
    private JournalWriter? writer;

    /// <param name="journal">The job's journal.</param>
    /// <param name="keepsFailures">False where their cause may have passed.</param>
    public Arrivals(Journal journal, bool keepsFailures)
    {
        file = journal.Arrivals;
        if (!File.Exists(file.Path))
        {
            return;
        }

        var journalled = journal.Records().OfType<EvaluationRecord>().CountBy(Key).ToDictionary();
        bool IsJournalled(EvaluationRecord result) => journalled.ContainsKey(Key(result)) && journalled[Key(result)]-- > 0;
        Leftovers =
        [
            .. file.Records().OfType<EvaluationRecord>().Where(one => !IsJournalled(one) && (keepsFailures || one.Error is null)),
        ];
        using var draft = new JournalDraft(file);
        Leftovers.ForEach(draft.Append);
        intactLength = draft.Commit();
    }

    /// <summary>What had arrived, but was not in the job's journal, when the job was stopped.</summary>
    public List<EvaluationRecord> Leftovers { get; } = [];

    /// <summary>For when the job's journal holds all that matters.</summary>
    public static void Delete(Journal journal) => File.Delete(journal.Arrivals.Path);

    public void Append(EvaluationRecord result) => (writer ??= new(file, intactLength)).Append(result);

    public void Dispose() => writer?.Dispose();

    private static (Point, int, long) Key(EvaluationRecord result) => (Point.Of(result.X), result.Fidelity, result.Replication);
}
