using System.Globalization;
using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Simulation.Input;

[Flags]
internal enum DateOrder
{
    Unknown = 0,
    DayFirst = 1,
    MonthFirst = 2,
}

/// <summary>The spellings of a date and time.</summary>
internal static partial class DateText
{
    // Spreadsheets count days from here. Only counts that fall in 1954 to 2119 are taken for dates.
    private static readonly DateTimeOffset SerialOrigin = new(1899, 12, 30, 0, 0, 0, TimeSpan.Zero);

    private static readonly string[] Unambiguous =
    [
        "yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyyMMdd", "d MMM yyyy", "d MMMM yyyy", "d-MMM-yyyy", "d-MMM-yy", "d MMM yy",
        "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy", "MMMM d yyyy",
    ];

    private static readonly string[] DayFirst = ["d/M/yyyy", "d.M.yyyy", "d. M. yyyy", "d-M-yyyy", "d/M/yy", "d.M.yy"];
    private static readonly string[] MonthFirst = ["M/d/yyyy", "M.d.yyyy", "M-d-yyyy", "M/d/yy", "M.d.yy"];

    /// <summary>The moment if the day comes first, and if the month does; null where that makes no date.</summary>
    public static (DateTimeOffset? DayFirst, DateTimeOffset? MonthFirst) Read(string text)
    {
        var split = TimeOfDay().Match(text);
        var (date, time) = split.Success ? (text[..split.Index], split.Groups["time"].Value) : (text, "");
        return (Parse(date, time, Unambiguous) ?? Serial(text)) is { } moment
            ? (moment, moment)
            : (Parse(date, time, DayFirst), Parse(date, time, MonthFirst));
    }

    /// <summary>The orders of those cells that are dates in one order only.</summary>
    public static DateOrder OrdersShownBy(IEnumerable<string> cells) => cells.Aggregate(
        DateOrder.Unknown,
        (orders, cell) => orders | Read(cell) switch
        {
            (not null, null) => DateOrder.DayFirst,
            (null, not null) => DateOrder.MonthFirst,
            _ => DateOrder.Unknown,
        });

    /// <summary>Whether it is written like 01.02.2020, which by custom puts the day first.</summary>
    public static bool IsDotted(string text) => text is [_, '.', ..] or [_, _, '.', ..];

    private static DateTimeOffset? Parse(string date, string time, string[] formats)
    {
        var culture = CultureInfo.InvariantCulture;
        if (!DateOnly.TryParseExact(date, formats, culture, DateTimeStyles.None, out var day))
        {
            return null;
        }

        if (time.Length == 0)
        {
            return new DateTimeOffset(day, TimeOnly.MinValue, TimeSpan.Zero);
        }

        var iso = string.Create(culture, $"{day:O} {time.Replace("UTC", "Z", StringComparison.Ordinal)}");
        return DateTimeOffset.TryParse(iso, culture, DateTimeStyles.AssumeUniversal, out var moment) ? moment : null;
    }

    private static DateTimeOffset? Serial(string text) =>
        NumberText.Read(text) is var (withPoint, withComma) && (withPoint ?? withComma) is >= 20_000 and <= 80_000 and var days
            ? SerialOrigin.AddSeconds(Math.Round(days * 86_400))
            : null;

    [GeneratedRegex(@"(T|,? {1,3})(?<time>[0-9]{1,2}:[0-9]{2}.*)$", RegexOptions.ExplicitCapture)]
    private static partial Regex TimeOfDay();
}
