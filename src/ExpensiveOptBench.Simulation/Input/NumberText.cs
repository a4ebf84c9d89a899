using System.Globalization;
using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Simulation.Input;

[Flags]
internal enum DecimalMark
{
    Unknown = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>The spellings of a number.</summary>
internal static partial class NumberText
{
    /// <summary>The value if the decimal mark is a point, and if it is a comma; null where that makes no finite number.</summary>
    public static (double? WithPoint, double? WithComma) Read(string text)
    {
        if (int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole))
        {
            return (whole, whole);
        }

        text = System.Text.Ascii.IsValid(text) ? text : string.Concat(text.Select(ToAscii));
        return (WithPoint(text), WithPoint(text.Replace('.', '\0').Replace(',', '.').Replace('\0', ',')));
    }

    /// <summary>The marks of those cells that are numbers under one mark only.</summary>
    public static DecimalMark MarksShownBy(IEnumerable<string> cells) => cells.Aggregate(
        DecimalMark.Unknown,
        (marks, cell) => marks | Read(cell) switch
        {
            (not null, null) => DecimalMark.Point,
            (null, not null) => DecimalMark.Comma,
            _ => DecimalMark.Unknown,
        });

    private static double? WithPoint(string text)
    {
        if (Grouped().Match(text) is { Success: true } match)
        {
            text = text.Replace(match.Groups["mark"].Value, "", StringComparison.Ordinal);
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;
    }

    private static char ToAscii(char letter) => letter switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(letter - '\uFF01' + '!'), // The full-width forms of East Asian keyboards.
        '\u2212' => '-',
        '\u2019' => '\'',
        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
    };

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<mark>[, '])[0-9]{3}(\k<mark>[0-9]{3})*(\.[0-9]*)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Grouped();
}
