using System.Globalization;
using System.Text.RegularExpressions;
using ExpensiveOptBench.Reports.Scoring;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>How numbers, lists and other people's text are written for a reader.</summary>
internal static partial class Wording
{
    private const int CauseLength = 600;

    public static string? Score(double? score) => Math.Abs(score ?? 0) >= 1e6 ? Number(score, 3) : Fixed(score, 1);

    public static string? Fixed(double? value, int decimals) => value?.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    public static string? Number(double? value, int digits = 6) => value?.ToString($"g{digits}", CultureInfo.InvariantCulture);

    /// <summary>One format for all values of a problem, which shows a tenth of a point and five digits of the best.</summary>
    public static string? Value(double? value, ScoredProblem problem)
    {
        var scale = problem.Scale;
        double[] shown = [.. new[] { scale.Baseline, scale.Best }.OfType<double>()];
        shown = shown.Distinct().Count() > 1 ? shown : [.. shown, .. problem.Cells.Select(cell => cell.Mean).OfType<double>()];
        var span = shown.Length == 0 ? 0 : shown.Max() - shown.Min();
        var finest = scale.Best is { } best and not 0 ? Math.Min(span, Math.Abs(best) / 10) : span;
        var step = Math.Min(finest / 1000, scale.Resolution ?? double.MaxValue);
        var decimals = Math.Max(0, -Math.Floor(PortableMath.Log10(step) + 1e-9));
        return decimals <= 8 && Math.Abs(value ?? 0) < 1e15 && span < 1e9
            ? Fixed(value, (int)decimals)
            : Number(value, DigitsFor(shown.Select(Math.Abs).DefaultIfEmpty().Max(), step));
    }

    /// <summary>At least six digits, and as many more as it takes for a difference of <paramref name="step"/> to show.</summary>
    public static string Resolving(double value, double step) =>
        Number(value, Math.Max(DigitsFor(Math.Abs(value), step), Math.Abs(value) < 1e15 ? DigitsFor(Math.Abs(value), 1) : 0))!;

    /// <summary>A message cut to fit a note. A program's last output ends it, and matters as much as its start.</summary>
    public static string Cause(string text) =>
        Sentence(text.Length <= CauseLength ? text : $"{text[..(CauseLength / 2)]} ... {text[^(CauseLength / 2)..]}");

    public static string Sentence(string text) => text.TrimEnd() is [.., '.' or '?' or '!'] whole ? whole : text.TrimEnd() + ".";

    public static string Percent(double share) => Number(100 * share, 3) + "%";

    public static string Duration(double seconds) => seconds switch
    {
        < 0.9995 => $"{Number(Math.Round(seconds * 1000, 1), 3)} ms",
        < 120 => $"{Number(seconds, 3)} s",
        < 7_200 => $"{Number(seconds / 60, 3)} min",
        < 172_800 => $"{Number(seconds / 3_600, 3)} h",
        _ => $"{Number(seconds / 86_400, 3)} d",
    };

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string List(IEnumerable<string> items, string conjunction = "and") => items.ToArray() switch
    {
        [.. { Length: > 0 } others, var last] => $"{string.Join(", ", others)} {conjunction} {last}",
        var few => string.Concat(few),
    };

    /// <summary>
    /// Makes text safe for one line: breaks become spaces, and codes that would steer a terminal or reverse the direction of
    /// writing are spelt out.
    /// </summary>
    public static string OneLine(string text) =>
        Steering().Replace(Breaks().Replace(text, " "), code => $"\\u{(int)code.Value[0]:x4}");

    private static int DigitsFor(double size, double step) => size > 0 && step > 0
        ? (int)Math.Clamp(Math.Floor(PortableMath.Log10(size)) - Math.Floor(PortableMath.Log10(step)) + 1, 6, 17)
        : 6;

    [GeneratedRegex(@"[\t\r\n\u2028\u2029]+")]
    private static partial Regex Breaks();

    [GeneratedRegex(@"[\p{Cc}\u202a-\u202e\u2066-\u2069]")]
    private static partial Regex Steering();
}
