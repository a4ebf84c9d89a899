using System.Globalization;
using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Reports;

/// <summary>How numbers, lists and other people's text are written for a reader.</summary>
internal static partial class Wording
{
    public static string? Score(double? score) => score >= 1e6 ? Number(score, 3) : Fixed(score, 1);

    public static string? Fixed(double? value, int decimals) => value?.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    public static string? Number(double? value, int digits = 6) => value?.ToString($"g{digits}", CultureInfo.InvariantCulture);

    /// <summary>One format for all values of a problem, which shows a tenth of a point and five digits of the best.</summary>
    public static string? Value(double? value, Scale scale)
    {
        var span = Math.Abs(scale.Baseline - scale.Best ?? 0);
        var finest = scale.Best is { } best and not 0 ? Math.Min(span, Math.Abs(best) / 10) : span;
        var decimals = Math.Max(0, 3 - Math.Floor(Math.Log10(finest)));
        return decimals <= 8 && Math.Abs(value ?? 0) < 1e9 && span < 1e9 ? Fixed(value, (int)decimals) : Number(value);
    }

    public static string Duration(double seconds) => seconds switch
    {
        < 0.9995 => $"{Number(Math.Round(seconds * 1000, 1), 3)} ms",
        < 120 => $"{Number(seconds, 3)} s",
        < 7_200 => $"{Number(seconds / 60, 3)} min",
        < 172_800 => $"{Number(seconds / 3_600, 3)} h",
        _ => $"{Number(seconds / 86_400, 3)} d",
    };

    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [.. { Length: > 0 } others, var last] => $"{string.Join(", ", others)} and {last}",
        var few => string.Concat(few),
    };

    /// <summary>
    /// Makes text safe for one line: breaks become spaces, and codes that would steer a terminal or reverse the direction of
    /// writing are spelt out.
    /// </summary>
    public static string OneLine(string text) =>
        Steering().Replace(Breaks().Replace(text, " "), code => $"\\u{(int)code.Value[0]:x4}");

    [GeneratedRegex(@"[\t\r\n\u2028\u2029]+")]
    private static partial Regex Breaks();

    [GeneratedRegex(@"[\p{Cc}\u202a-\u202e\u2066-\u2069]")]
    private static partial Regex Steering();
}
