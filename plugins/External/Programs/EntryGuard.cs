namespace ExpensiveOptBench.Optimisers.External;

/// <summary>Bounds what an entry can make its worker hold, and keeps the first limit that the entry has passed.</summary>
internal sealed class EntryGuard : IDisposable
{
    private const int MostBytes = 8 << 20, MostUnread = 4;

    private string? breach;
    private long written;

    /// <summary>The runner's watch over the sandbox.</summary>
    public IDisposable? Watch { get; set; }

    public void Report(string predicate) => Interlocked.CompareExchange(ref breach, predicate, null);

    /// <summary>Counts a piece of its output, and says whether that is still within bounds.</summary>
    public bool Admits(int bytes)
    {
        if (Interlocked.Add(ref written, bytes) > MostBytes)
        {
            Report($"wrote more than {MostBytes >> 20} MB between two messages from eob. Print less, or ask for less at once.");
        }

        return Volatile.Read(ref breach) is null;
    }

    /// <param name="unread">The earlier messages that the entry has not taken.</param>
    /// <param name="hasAnswersWaiting">Whether some of its output is still held, and so goes on counting.</param>
    public void NoteCall(int unread, bool hasAnswersWaiting)
    {
        if (unread > MostUnread)
        {
            Report("answered messages that it had not read.");
        }

        if (!hasAnswersWaiting)
        {
            Interlocked.Exchange(ref written, 0);
        }
    }

    /// <exception cref="ProgramFaultException">It has passed a limit.</exception>
    public void Enforce()
    {
        if (Volatile.Read(ref breach) is { } predicate)
        {
            throw new ProgramFaultException(predicate);
        }
    }

    public void Dispose() => Watch?.Dispose();
}
