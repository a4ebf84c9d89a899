using System.Text;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Copies one of a program's streams to the run's log.</summary>
/// <param name="holdsFirstLine">Whether a lone line is left out, since it is the result and not a print.</param>
internal sealed class Echo(bool holdsFirstLine = false)
{
    private const int LongestHeld = 1 << 16;

    private readonly Decoder decoder = Encoding.UTF8.GetDecoder();
    private readonly TextWriter log = RunOutput.Log;
    private readonly Lock gate = new();
    private string? held = holdsFirstLine && !RunOutput.IsForeground ? "" : null;

    public void Write(ReadOnlySpan<byte> chunk)
    {
        var letters = new char[chunk.Length + 4];
        lock (gate)
        {
            var text = held + new string(letters, 0, decoder.GetChars(chunk, letters, flush: chunk.IsEmpty));
            held = held is not null && text.Length < LongestHeld && !text.AsSpan().Trim().Contains('\n') ? text : null;
            log.Write(held is null ? text : "");
        }
    }

    /// <summary>Writes the line that was held back, which has turned out to be no result.</summary>
    public void Release()
    {
        lock (gate)
        {
            log.Write(held);
            held = null;
        }
    }
}
