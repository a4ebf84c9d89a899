using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>Picks a protocol's messages out of a program's output, whatever else it prints around them.</summary>
/// <param name="marker">Matches something that every message holds, and that stray output does not.</param>
/// <param name="found">Given each message, or null for a line that has the marker but is not JSON.</param>
internal sealed partial class MessageScanner(Regex marker, Action<JsonElement?> found)
{
    private const int LongestLine = 32 << 20;

    // Each brace that opens no JSON costs an exception, so a line full of them would keep the reader busy for minutes.
    private const int MostFalseStarts = 1000;

    private readonly ArrayBufferWriter<byte> line = new();

    /// <summary>Takes the next piece of output; an empty one is its end.</summary>
    public void Feed(ReadOnlySpan<byte> chunk)
    {
        if (chunk.IsEmpty)
        {
            EndLine();
        }

        for (int end; (end = chunk.IndexOf((byte)'\n')) >= 0; chunk = chunk[(end + 1)..])
        {
            line.Write(chunk[..end]);
            EndLine();
        }

        if (line.WrittenCount > LongestLine)
        {
            line.ResetWrittenCount();
        }

        line.Write(chunk);
    }

    private static JsonElement? ObjectAt(ReadOnlySpan<byte> text, out int length)
    {
        try
        {
            var reader = new Utf8JsonReader(text);
            var value = JsonElement.ParseValue(ref reader);
            length = (int)reader.BytesConsumed;
            return value;
        }
        catch (JsonException)
        {
            length = 1;
            return null;
        }
    }

    // Python's json module writes these words, which JSON lacks.
    [GeneratedRegex(@"(?<=[\[,:] ?)(NaN|-?Infinity)(?=[,\]}])")]
    private static partial Regex NonFinite();

    private void EndLine()
    {
        var text = Encoding.UTF8.GetString(line.WrittenSpan);
        line.ResetWrittenCount();
        if (!marker.IsMatch(text))
        {
            RunOutput.Log.Write(text.Length > 0 ? text + '\n' : "");
        }
        else if (!Extract(text) && !Extract(NonFinite().Replace(text, "null")))
        {
            found(null);
        }
    }

    private bool Extract(string text)
    {
        var (any, falseStarts) = (false, 0);
        ReadOnlySpan<byte> rest = Encoding.UTF8.GetBytes(text);
        for (int start, length; (start = rest.IndexOf((byte)'{')) >= 0; rest = rest[(start + length)..])
        {
            if (ObjectAt(rest[start..], out length) is { } value && marker.IsMatch(value.GetRawText()))
            {
                found(value);
                any = true;
            }
            else if (length == 1 && ++falseStarts > MostFalseStarts)
            {
                break;
            }
        }

        return any;
    }
}
