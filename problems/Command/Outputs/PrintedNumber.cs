using System.Globalization;
using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Numbers as programs print them, always with a decimal point.</summary>
internal static partial class PrintedNumber
{
    private const int LongestQuote = 60;

    /// <summary>The text without terminal codes, and with line feeds for the carriage returns that progress bars leave.</summary>
    public static string Plain(string text) => (text.Contains('\e') ? TerminalCode().Replace(text, "") : text)
        .TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');

    /// <summary>Null unless all of the text is one finite number.</summary>
    public static double? Read(string text)
    {
        text = text.Trim().Replace('\u2212', '-');
        text = text.StartsWith("[1] ", StringComparison.Ordinal) ? text[4..].Trim() : text;
        text = FortranExponent().Replace(text is ['"', .. var quoted, '"'] ? quoted : text, "E");
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;
    }

    /// <param name="text">What was found.</param>
    /// <param name="subject">What the message calls it.</param>
    /// <exception cref="InputException">It is no finite number.</exception>
    public static double Require(string text, string subject) =>
        Read(text) ?? throw new InputException($"{subject} is {Quote(text)}, which is {Complaint(text)}.");

    public static string Complaint(string text) =>
        text.Contains("**") ? "not a finite number: Fortran prints stars for one that is too wide for its format"
        : text.Contains(',') ? "not a finite number with a decimal point"
        : "not a finite number";

    public static string Quote(string text) =>
        $"\"{(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text).Trim().ReplaceLineEndings(" ")}\"";

    // Control sequences, window titles and links, and choices of character set (ECMA-48).
    [GeneratedRegex(@"\e(\[[0-?]*[ -/]*[@-~]|\][^\a\e\n]*(\a|\e\\)|[ -/]*[0-~])", RegexOptions.ExplicitCapture)]
    private static partial Regex TerminalCode();

    // D and Q mark double and quadruple precision. An exponent of three digits takes the letter's place.
    [GeneratedRegex(@"(?<=[0-9.])[DdQq](?=[+-]?[0-9]+$)|(?<=^[+-]?[0-9]*\.[0-9]+)(?=[+-][1-9][0-9]{2}$)")]
    private static partial Regex FortranExponent();
}
