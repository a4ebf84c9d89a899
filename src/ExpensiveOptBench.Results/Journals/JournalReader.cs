namespace ExpensiveOptBench.Results.Journals;

/// <summary>
/// Reads a journal from its start. A bad frame with no intact one after it is a torn write, and ends the journal; any other is
/// damage.
/// </summary>
internal sealed class JournalReader : IDisposable
{
    private readonly Journal journal;
    private readonly FileStream file;
    private readonly long length;
    private readonly byte[] header = new byte[JournalCodec.FrameHeader];
    private readonly MemoryStream payload = new();
    private readonly BinaryReader fields;

    public JournalReader(Journal journal)
    {
        this.journal = journal;
        file = new FileStream(journal.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 15);
        length = file.Length;
        fields = new BinaryReader(payload);
    }

    /// <summary>Where the last intact record read so far ends.</summary>
    public long IntactLength { get; private set; }

    /// <summary>The next record after the header; null at the end.</summary>
    public JournalRecord? Next()
    {
        var start = IntactLength;
        if (!TryReadFrame(start))
        {
            return HasFrameAfter(start) ? throw Damaged($"the record at byte {start} fails its checksum") : null;
        }

        IntactLength = start + header.Length + payload.Length;
        return JournalCodec.Decode(fields) switch
        {
            HeaderRecord { Format: > JournalCodec.Format } => throw new ResultsException(
                $"{journal.Path}: written by a newer release. Update eob."),
            HeaderRecord { Name: var name } => name == journal.Name ? Next() : throw Damaged($"it belongs to {name}"),
            var record => start > 0 ? record : throw Damaged("it has no header"),
        };
    }

    public void Dispose()
    {
        fields.Dispose();
        file.Dispose();
    }

    private bool TryReadFrame(long start)
    {
        file.Position = start;
        if (start + header.Length > length || file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) < header.Length)
        {
            return false;
        }

        var size = JournalCodec.PayloadLength(header);
        if (size < 0 || start + header.Length + size > length)
        {
            return false;
        }

        payload.SetLength(size);
        payload.Position = 0;
        var bytes = payload.GetBuffer().AsSpan(0, size);
        return file.ReadAtLeast(bytes, size, throwOnEndOfStream: false) == size && JournalCodec.IsIntact(header, bytes);
    }

    private bool HasFrameAfter(long position)
    {
        while (++position + header.Length < length)
        {
            if (TryReadFrame(position))
            {
                return true;
            }
        }

        return false;
    }

    private ResultsException Damaged(string cause) =>
        new(
            $"{journal.Path}: the journal of {journal.Name} is damaged: {cause}. Restore it from a copy, "
                + "or delete it to do that work again.");
}
