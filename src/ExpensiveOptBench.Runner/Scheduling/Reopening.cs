using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>The changes to a folder's journals that must be made before its work goes on.</summary>
internal sealed class Reopening
{
    /// <summary>The ids of the runs whose journals are first made again from the tables.</summary>
    public HashSet<string> Restored { get; } = [];

    public List<Journal> Deleted { get; } = [];

    /// <summary>Each is appended even to a journal that is gone, so that the row in the tables no longer ends its run.</summary>
    public List<(Journal Journal, JournalRecord Record)> Marks { get; } = [];

    public void Apply(string folder)
    {
        if (Restored.Count > 0)
        {
            using var tables = ResultsFolder.OpenTables(folder);
            RestoredJournals.Write(tables, Restored, new JournalFolder(folder));
        }

        foreach (var journal in Deleted)
        {
            File.Delete(journal.Arrivals.Path);
            File.Delete(journal.Path);
        }

        Marks.ForEach(mark => mark.Journal.Append(mark.Record));
    }
}
