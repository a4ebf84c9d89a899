using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Tells whether a number in a text is cut out of a longer one, by its sign, decimals, thousands or exponent.</summary>
internal static partial class NumberPart
{
    private const int Context = 40;

    /// <summary>The word that it is a part of; null if it is whole.</summary>
    public static string? WholeAround(string text, int start, int length)
    {
        var end = start + length;
        var (before, found) = (text[Math.Max(0, start - Context)..start], text[start..end]);
        var after = text[end..Math.Min(text.Length, end + Context)];
        return IsPart(before, found, after) ? Tail().Match(before).Value + found + Head().Match(after).Value : null;
    }

    private static bool IsPart(string before, string found, string after)
    {
        var hasSign = found[0] is '-' or '+' or '\u2212';
        return GoesOn().IsMatch(after) || ExponentBefore().IsMatch(before) || (!hasSign && BeganBefore().IsMatch(before))
            || NonFinite().Matches(before + found + after).Any(word => Overlaps(word, before.Length, found.Length))
            || (hasSign && BareExponent().IsMatch(before + "|" + found))
            || (after is [',', .. var right] && MayBeOneNumber(found, Digits().Match(right).Value))
            || (!hasSign && before is [.. var left, ','] && MayBeOneNumber(LastDigits().Match(left).Value, found));
    }

    private static bool Overlaps(Match word, int start, int length) =>
        word.Index < start + length && start < word.Index + word.Length;

    // As in 0,5 and 1,234.5 and 1.234,5, but not in the lists 12,0.5 and 0.5,12.
    private static bool MayBeOneNumber(string left, string right) =>
        CommaNumber().IsMatch($"{left.TrimStart('-', '+', '\u2212')},{right}");

    // Microsoft's C library before 2015 prints 1.#INF, -1.#IND00 and 1.#QNAN, and rounds them to 1.#J and 1.$.
    [GeneratedRegex(@"(?<![0-9.])1\.(#[A-Z]\w*|\$)")]
    private static partial Regex NonFinite();

    [GeneratedRegex(@"^(\.?[0-9]|\.?[DEQdeq][+-]?[0-9]|[+-][1-9][0-9]{2}(?![0-9.])|['_\u00A0\u2009\u202F\u2019][0-9]{3})")]
    private static partial Regex GoesOn();

    [GeneratedRegex(@"([0-9\u2212-]|(?<!\.)\.|[0-9]['_\u00A0\u2009\u202F\u2019]|\.[0-9]+\+)\z")]
    private static partial Regex BeganBefore();

    [GeneratedRegex(@"[0-9]\.?[DEQdeq][+-]?\z")]
    private static partial Regex ExponentBefore();

    [GeneratedRegex(@"\.[0-9]+\|[+-][1-9][0-9]{2}\z")]
    private static partial Regex BareExponent();

    [GeneratedRegex(@"^([0-9]+,[0-9]+([DEQdeq][+-]?[0-9]*)?|[0-9]{1,3},[0-9]{3}\.[0-9]*|[1-9][0-9]{0,2}(\.[0-9]{3})+,[0-9]+)\z")]
    private static partial Regex CommaNumber();

    [GeneratedRegex(@"^[0-9]+(\.[0-9]+)?")]
    private static partial Regex Digits();

    [GeneratedRegex(@"[0-9][0-9.]*\z")]
    private static partial Regex LastDigits();

    [GeneratedRegex(@"\S*\z")]
    private static partial Regex Tail();

    [GeneratedRegex(@"^\S*")]
    private static partial Regex Head();
}
