using System.Text;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Drains a program's stream, so that it never blocks, and keeps only the end.</summary>
internal sealed class OutputTail
{
    public const int Shown = 800;

    private readonly Lock gate = new();
    private readonly int capacity;
    private readonly Thread reader;
    private byte[] kept = new byte[4096];
    private int length;
    private long total;
    private bool cut;

    /// <param name="stream">Read to its end, then disposed.</param>
    /// <param name="capacity">At least this many of the last bytes are kept.</param>
    /// <param name="listener">Sees each chunk once it is kept, and an empty one at the end.</param>
    public OutputTail(Stream stream, int capacity, Action<ReadOnlySpan<byte>>? listener = null)
    {
        this.capacity = capacity;
        reader = new Thread(() => Drain(stream, listener)) { IsBackground = true };
        reader.Start();
    }

    /// <summary>
    /// What is kept. If the start was dropped it begins with an ellipsis, so half a number is never read as one.
    /// </summary>
    public string Text
    {
        get
        {
            lock (gate)
            {
                return (cut ? "\u2026" : "") + Encoding.UTF8.GetString(kept, 0, length);
            }
        }
    }

    /// <summary>How many bytes have come in all.</summary>
    public long Count => Interlocked.Read(ref total);

    /// <summary>The last few lines, for a message; empty if there are none.</summary>
    public static string Quote(string title, string output, int shown = Shown) =>
        PrintedNumber.Plain(output).Trim() switch
        {
            "" => "",
            var text when text.Length > shown => $"\n{title}: \u2026{text[^shown..]}",
            var text => $"\n{title}: {text}",
        } + PythonBreakpoint.Advice(output);

    public string Quote(string title, int shown = Shown) => Quote(title, Text, shown);

    /// <summary>Waits for the stream to close, and says whether it has.</summary>
    public bool HasEnded(TimeSpan time) => reader.Join(time);

    /// <summary>Waits for the last bytes, but not for a process that the program has left holding the stream.</summary>
    /// <param name="mayBeHeld">Whether such a process is known to run.</param>
    public void AwaitEnd(bool mayBeHeld = false) => AwakeClock.Wait(TimeSpan.FromSeconds(mayBeHeld ? 0.1 : 1), reader.Join);

    private void Drain(Stream stream, Action<ReadOnlySpan<byte>>? listener)
    {
        var chunk = new byte[16384];
        using (stream)
        {
            while (stream.Read(chunk) is > 0 and var count)
            {
                Keep(chunk.AsSpan(0, count));
                listener?.Invoke(chunk.AsSpan(0, count));
            }
        }

        listener?.Invoke([]);
    }

    private void Keep(ReadOnlySpan<byte> chunk)
    {
        lock (gate)
        {
            if (length >= 2 * capacity)
            {
                kept.AsSpan(length - capacity, capacity).CopyTo(kept);
                (length, cut) = (capacity, true);
            }

            if (length + chunk.Length > kept.Length)
            {
                Array.Resize(ref kept, 2 * (length + chunk.Length));
            }

            chunk.CopyTo(kept.AsSpan(length));
            length += chunk.Length;
            Interlocked.Add(ref total, chunk.Length);
        }
    }
}
