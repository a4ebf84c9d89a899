using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Reads the number in a pattern's last match, unless that is only a part of what the program printed.</summary>
internal sealed partial class PatternReader(string written)
{
    private readonly UserPattern pattern = new(written);

    // A pattern such as COST = ([\d.]+) passes over a last line with NaN, and would give an earlier step's value.
    private readonly UserPattern? passedOver = AfterLabel(
        Label().Match(written).Value,
        @"[ \t]*(?<value>(?i:[+-]?(nan[qs]?|inf|infinity|n/?a|null|undefined)\b)|None\b"
            + @"|[+-]?(1\.#\S+|\u221E)|\*\*+|-\.?[0-9]\S*)");

    // So does any pattern with a last line that has nothing after its = or colon.
    private readonly UserPattern? leftEmpty =
        AfterLabel(LastSpaces().Replace(Label().Match(written).Value, ""), @"[ \t]*$(?<=[=:][ \t]*)");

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

        if (leftEmpty?.LastMatch(text, source) is { } empty
            && (empty.Index >= match.Index + match.Length || (empty.Index == match.Index && HasStrayed(text, match, source))))
        {
            throw new InputException(
                $"The last {PrintedNumber.Quote(empty.Value)} in {source} has no value after it, and \"{pattern}\" would take "
                + "another line's. Have the program print one, or tell that line from the result in the pattern.");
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

    private static UserPattern? AfterLabel(string label, string rest) =>
        Letter().IsMatch(label) && UserPattern.Fault(label) is null ? new(label + rest) : null;

    // \s* also passes a line break. That is meant where the value has a line to itself, as in MATLAB, or was below before too.
    private bool HasStrayed(string text, Match match, string source)
    {
        bool IsBelowLabel(Match one) => one.Groups[pattern.ValueGroup] is { Success: true } value && value.Index > one.Index
            && text.AsSpan(one.Index, value.Index - one.Index).Contains('\n');

        var rest = text.AsSpan(match.Index + match.Length);
        return IsBelowLabel(match) && rest.TrimStart(" \t") is [not '\n', ..]
            && pattern.LastMatch(text[..match.Index], source) is { } earlier && !IsBelowLabel(earlier);
    }

    [GeneratedRegex(@"((\\? |\\[st])[*+?]?)+\z", RegexOptions.ExplicitCapture)]
    private static partial Regex LastSpaces();

    // All that comes before the first group.
    [GeneratedRegex(@"^(\\.|\[(\\.|[^\]\\])*\]|[^(|\\\[])+(?=\((?!\?[:=!i]|\?<[=!]))", RegexOptions.ExplicitCapture)]
    private static partial Regex Label();

    [GeneratedRegex(@"(?<!\\)\p{L}")]
    private static partial Regex Letter();

    [GeneratedRegex(@"\(.*(\\S|(?<![0-9a-zA-Z])-|\.[*+])")]
    private static partial Regex CanMatchMinus();
}
