using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>A regular expression from a study file, which is stopped if it backtracks for too long.</summary>
internal sealed class UserPattern(string pattern)
{
    private const int CharactersPerSecond = 2_000_000;

    private readonly Dictionary<int, Regex> bySeconds = [];

    /// <summary>The group that holds the number: the one with a name, else the first, else the whole match.</summary>
    public int ValueGroup { get; } = ValueGroupOf(Create(pattern, 1));

    /// <summary>The rest of a sentence that says what is wrong with a pattern; null if nothing is.</summary>
    public static string? Fault(string pattern)
    {
        try
        {
            return Create(pattern, 1).IsMatch("") ? "matches even an empty text. Give the words to look for." : null;
        }
        catch (ArgumentException error)
        {
            return $"is no regular expression. {error.Message} Write \\\\ before a sign that stands for itself.";
        }
    }

    /// <exception cref="InputException">It took too long.</exception>
    public Match? LastMatch(string text, string source)
    {
        // The limit is that of one match, and grows with the text, since even a sound pattern must read all of it.
        var seconds = 2 + (text.Length / CharactersPerSecond);
        var (regex, deadline) = (Within(seconds), AwakeClock.Seconds + seconds);
        Match? last = null;
        while (AwakeClock.Seconds < deadline)
        {
            try
            {
                var next = last?.NextMatch() ?? regex.Match(text);
                if (!next.Success)
                {
                    return last;
                }

                last = next;
            }
            catch (RegexMatchTimeoutException)
            {
                // Its clock runs on while the process is suspended, so ours decides.
                deadline -= seconds / 2.0;
            }
        }

        throw new InputException(
            $"The pattern \"{pattern}\" was stopped, as it took too long on {source}. Avoid nested repeats, as in (a+)+.");
    }

    public override string ToString() => pattern;

    // Python names a group with (?P<name>.
    private static Regex Create(string pattern, int seconds) => new(
        pattern.Replace("(?P<", "(?<"), RegexOptions.Multiline | RegexOptions.CultureInvariant, TimeSpan.FromSeconds(seconds));

    private static int ValueGroupOf(Regex regex) =>
        regex.GetGroupNames().Where(name => !char.IsAsciiDigit(name[0])).ToList() switch
        {
            var named when named.Contains("value") => regex.GroupNumberFromName("value"),
            [var only] => regex.GroupNumberFromName(only),
            _ => regex.GetGroupNumbers().ElementAtOrDefault(1),
        };

    private Regex Within(int seconds)
    {
        lock (bySeconds)
        {
            return bySeconds.TryGetValue(seconds, out var regex) ? regex : bySeconds[seconds] = Create(pattern, seconds);
        }
    }
}
