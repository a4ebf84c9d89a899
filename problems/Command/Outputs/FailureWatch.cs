using System.Text;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Looks for <c>failIf</c> in all that one start of a program prints, however little of that is kept.</summary>
internal sealed class FailureWatch(UserPattern? pattern)
{
    private const int Block = 1 << 20;

    // A match may span two blocks, so the end of one is searched again with the next.
    private const int Overlap = 1 << 14;

    private readonly List<(string Source, MemoryStream Unsearched)> streams = [];
    private volatile string? failure;

    /// <summary>What hears one of the program's streams; null if there is nothing to look for.</summary>
    public Action<ReadOnlySpan<byte>>? NewListener(string source)
    {
        if (pattern is null)
        {
            return null;
        }

        var unsearched = new MemoryStream();
        streams.Add((source, unsearched));
        return chunk =>
        {
            lock (unsearched)
            {
                unsearched.Write(chunk);
                if (unsearched.Length >= Block)
                {
                    SearchWholeLines(unsearched, source);
                }
            }
        };
    }

    /// <summary>Call it once the program has ended.</summary>
    /// <exception cref="InputException">The program printed the pattern.</exception>
    public void CheckStreams()
    {
        foreach (var (source, unsearched) in streams)
        {
            lock (unsearched)
            {
                Search(unsearched.ToArray(), source);
            }
        }

        if (failure is not null)
        {
            throw new InputException(failure);
        }
    }

    /// <exception cref="InputException">The text holds the pattern.</exception>
    public void Check(string text, string source)
    {
        if (pattern?.LastMatch(text, source) is { } match)
        {
            throw new InputException($"\"failIf\" matches {PrintedNumber.Quote(match.Value)} in {source}.");
        }
    }

    private void SearchWholeLines(MemoryStream unsearched, string source)
    {
        var bytes = unsearched.ToArray().AsSpan();
        var end = bytes.LastIndexOfAny("\r\n"u8) + 1 is > Block / 2 and var lineEnd ? lineEnd : bytes.Length;
        Search(bytes[..end], source);
        unsearched.SetLength(0);
        unsearched.Write(bytes[(end - Overlap + bytes[(end - Overlap)..end].IndexOf((byte)'\n') + 1)..]);
    }

    private void Search(ReadOnlySpan<byte> bytes, string source)
    {
        try
        {
            if (failure is null)
            {
                Check(PrintedNumber.Plain(Encoding.UTF8.GetString(bytes)), source);
            }
        }
        catch (InputException error)
        {
            failure = error.Message;
        }
    }
}
