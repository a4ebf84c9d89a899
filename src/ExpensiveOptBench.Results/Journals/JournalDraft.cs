namespace ExpensiveOptBench.Results.Journals;

/// <summary>A journal's successor, which takes its place whole or not at all.</summary>
internal sealed class JournalDraft : IDisposable
{
    private readonly Journal journal;
    private readonly string path;
    private readonly JournalWriter writer;

    public JournalDraft(Journal journal)
    {
        (this.journal, path) = (journal, journal.Path + ".partial");
        writer = new JournalWriter(journal with { Path = path }, intactLength: 0);
    }

    public void Append(JournalRecord record) => writer.Append(record);

    /// <summary>Returns the journal's new length.</summary>
    public long Commit()
    {
        writer.Sync();
        writer.Dispose();
        AtomicFile.Replace(path, journal.Path);
        return writer.Length;
    }

    public void Dispose()
    {
        writer.Dispose();
        File.Delete(path);
    }
}
