using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Reads the number in a pattern's last match, unless that is only a part of what the program printed.</summary>
internal sealed partial class PatternReader(string written)
{
    private readonly UserPattern pattern = new(written);

    // A pattern such as COST = ([\d.]+) passes over a last line with NaN, and would give an earlier step's value.
    private readonly UserPattern? passedOver = Label().Match(written) is { Success: true, Value: var label }
        && Letter().IsMatch(label) && UserPattern.Fault(label) is null
            ? new($@"{label}[ \t]*(?<value>(?i:[+-]?(nan|inf|infinity|na)\b)|\*\*+|-\.?[0-9]\S*)")
            : null;

    /// <exception cref="InputException">There is no such number.</exception>
    public double Read(string text, string source)
    {
        var match = pattern.LastMatch(text, source)
            ?? throw new InputException($"Nothing in {source} matches the pattern \"{pattern}\".");
        var group = match.Groups[pattern.ValueGroup];
        var subject = $"The last match of \"{pattern}\" in {source}";
        if (passedOver?.LastMatch(text, source) is { } later && later.Index >= match.Index + match.Length
            && (later.Groups["value"].Value[0] != '-' || !CanMatchMinus().IsMatch(written)))
        {
            throw new InputException($"{subject} is followed by {PrintedNumber.Quote(later.Value)}, which it does not match.");
        }

        // \S+ also takes the punctuation after a number.
        var found = group.Value.Trim().TrimEnd(',', ';');
        found = found.EndsWith('.') && PrintedNumber.Read(found) is null ? found[..^1] : found;
        var number = PrintedNumber.Require(found, subject);
        var start = group.Index + group.Value.IndexOf(found, StringComparison.Ordinal);
        return NumberPart.WholeAround(text, start, found.Length) is not { } whole ? number : throw new InputException(
            $"{subject} is {found}, which is only a part of {PrintedNumber.Quote(whole)}. "
            + "Match the whole number, as (\\S+) does, and print it with a decimal point. For a table, give a \"column\".");
    }

    // All that comes before the first group.
    [GeneratedRegex(@"^(\\.|\[(\\.|[^\]\\])*\]|[^(|\\\[])+(?=\((?!\?[:=!i]|\?<[=!]))", RegexOptions.ExplicitCapture)]
    private static partial Regex Label();

    [GeneratedRegex(@"(?<!\\)\p{L}")]
    private static partial Regex Letter();

    [GeneratedRegex(@"\(.*(\\S|(?<![0-9a-zA-Z])-|\.[*+])")]
    private static partial Regex CanMatchMinus();
}
