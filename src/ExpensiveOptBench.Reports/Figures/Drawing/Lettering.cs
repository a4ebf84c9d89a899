using System.Text;
using System.Text.RegularExpressions;
using ExpensiveOptBench.Reports.Text;

namespace ExpensiveOptBench.Reports.Figures.Drawing;

/// <summary>What a figure's text says, and how much room it needs.</summary>
internal static partial class Lettering
{
    public const double Size = 12;
    public const double LineHeight = 17;

    private const int LongestLabel = 60;

    /// <summary>One line that XML can hold: half a surrogate pair, U+FFFE and U+FFFF become U+FFFD.</summary>
    public static string Safe(string text) => string.Concat(Wording.OneLine(text).EnumerateRunes()
        .Select(letter => letter.Value is 0xfffe or 0xffff ? Rune.ReplacementChar : letter));

    /// <summary>
    /// A very long label loses the ends of its varied keys, and if need be its middle, since variants of one method differ at
    /// the end.
    /// </summary>
    public static string Short(string label)
    {
        Rune[] letters = [.. Safe(label.Length > LongestLabel ? VariedKey().Replace(label, " $1…=") : label).EnumerateRunes()];
        return letters.Length > LongestLabel
            ? $"{string.Concat(letters.Take(LongestLabel / 2))}…{string.Concat(letters.TakeLast((LongestLabel / 2) - 1))}"
            : string.Concat(letters);
    }

    /// <summary>The viewer chooses the font, so this allows for DejaVu Sans, a common and wide stand-in for Helvetica.</summary>
    public static double Width(string text) => Size * Safe(text).EnumerateRunes().Sum(letter => letter.Value switch
    {
        ' ' or 'i' or 'j' or 'l' or 'I' or '.' or ',' or ':' or ';' or '\'' => 0.33,
        'f' or 'r' or 't' or '-' or '(' or ')' or '[' or ']' or '/' => 0.41,
        'm' or 'M' or 'W' or '%' or '@' or > 0x7f => 1,
        (>= 'A' and <= 'Z') or 'w' or '#' or '&' or '+' or '<' or '=' or '>' or '^' or '~' => 0.82,
        _ => 0.64,
    });

    public static double Widest(IEnumerable<string> texts) => texts.Select(Width).DefaultIfEmpty().Max();

    /// <summary>Breaks at spaces only, so a line of one word may be wider than asked.</summary>
    public static IReadOnlyList<string> Wrap(string text, double width)
    {
        List<string> lines = [];
        foreach (var word in Safe(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && Width($"{lines[^1]} {word}") <= width)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    [GeneratedRegex(@" (\w{3})[\w.]{3,}=")]
    private static partial Regex VariedKey();
}
