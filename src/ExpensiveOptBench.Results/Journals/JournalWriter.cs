using System.Diagnostics;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ExpensiveOptBench.Results.Journals;

/// <summary>Appends to a journal. Each record reaches the operating system at once, so killing the process loses none.</summary>
internal sealed class JournalWriter : IDisposable
{
    // A power cut can lose what the operating system still holds. Forcing it to disk takes milliseconds, so it is done only
    // when at least this much work is at stake.
    private static readonly long SyncInterval = Stopwatch.Frequency;

    private readonly SafeFileHandle file;
    private readonly MemoryStream frame = new();
    private readonly BinaryWriter fields;
    private long length;
    private long synced = Stopwatch.GetTimestamp();

    /// <summary>Opens a journal, dropping whatever follows its <paramref name="intactLength"/> bytes.</summary>
    public JournalWriter(Journal journal, long intactLength)
    {
        // The default encoding throws on half a surrogate pair, which a plug-in's message may well hold.
        fields = new BinaryWriter(frame, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: false));
        file = File.OpenHandle(journal.Path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
        length = intactLength;
        if (RandomAccess.GetLength(file) > length)
        {
            RandomAccess.SetLength(file, length);
        }

        if (length == 0)
        {
            Append(new HeaderRecord(JournalCodec.Format, journal.Name));
        }
    }

    public long Length => length;

    public void Append(JournalRecord record)
    {
        frame.SetLength(JournalCodec.FrameHeader);
        frame.Position = JournalCodec.FrameHeader;
        JournalCodec.Encode(fields, record);
        var bytes = frame.GetBuffer().AsSpan(0, (int)frame.Length);
        JournalCodec.Seal(bytes);
        try
        {
            RandomAccess.Write(file, bytes, length);
        }
        catch (ArgumentOutOfRangeException error)
        {
            // This is how .NET reports a limit on file size.
            throw new IOException("The file system allows no larger file.", error);
        }

        length += bytes.Length;
        if (Stopwatch.GetTimestamp() - synced > SyncInterval)
        {
            Sync();
        }
    }

    public void Sync()
    {
        RandomAccess.FlushToDisk(file);
        synced = Stopwatch.GetTimestamp();
    }

    public void Dispose()
    {
        fields.Dispose();
        file.Dispose();
    }
}
