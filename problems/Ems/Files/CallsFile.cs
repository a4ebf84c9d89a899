using System.Globalization;
using ExpensiveOptBench.Simulation;
using static System.FormattableString;

namespace ExpensiveOptBench.Problems.Ems;

/// <summary>A user's past calls: a position on each row, and perhaps when the call came.</summary>
internal static class CallsFile
{
    private static readonly string[] ClockFormats = ["H:mm", "H:mm:ss", "H:mm:ss.FFFFFFF", "h:mm tt", "h:mm:ss tt"];

    /// <param name="path">The file.</param>
    /// <param name="map">The map that the city's files share.</param>
    /// <param name="callsPerDay">The rate, if the user has stated it. The calls may then be just a sample.</param>
    /// <param name="supervisor">Hears of what is assumed for want of a column.</param>
    public static CallHistory Read(string path, MapReader map, double? callsPerDay, Supervisor supervisor)
    {
        var table = CsvTable.Read(path);
        var positions = map.Read(table);
        var time = Array.Find(["time", "timestamp", "dateTime"], table.Has);
        var clock = time is not null && ClockTime(table.Rows[0], time) is not null ? time : null;
        var date = time is not null && clock is null ? time : Array.Find(["date"], table.Has);
        DateTime[]? dates = date is null ? null : [.. table.Rows.Select(row => row.Timestamp(date).DateTime)];
        var hours = Hours(table, clock, dates);
        callsPerDay ??= dates is null ? null : Rate(table, dates);
        if (callsPerDay is null)
        {
            supervisor.Warn(
                Invariant($"{path}: no column gives the calls' dates, so {Demand.UsualCallsPerDay} calls a day are assumed. ")
                + $"The columns are {string.Join(", ", table.Columns.Take(12))}. "
                + "Name that of the dates \"time\" or \"date\", or set option \"callsPerDay\".");
        }
        else if (hours is null && table.Columns.FirstOrDefault(name => time is null && SuggestsTime(name)) is { } unread)
        {
            supervisor.Warn(
                $"{path}: column \"{unread}\" is not read, so a usual day's pattern of calls is assumed. "
                + "If it says when the calls came, name it \"time\" or \"hour\".");
        }

        return new([.. positions.Select((at, i) => new PastCall(at, hours?[i]))], callsPerDay);
    }

    private static bool SuggestsTime(string column) =>
        column.Contains("time", StringComparison.OrdinalIgnoreCase)
        || column.Contains("hour", StringComparison.OrdinalIgnoreCase);

    private static int[]? Hours(CsvTable table, string? clock, DateTime[]? dates)
    {
        if (table.Has("hour"))
        {
            return [.. table.Rows.Select(row => row.Integer("hour") is >= 0 and < Clock.HoursPerDay and var hour
                ? hour
                : throw row.Error("hour", "is not an hour of the day. Give 0 to 23."))];
        }

        if (clock is not null)
        {
            return [.. table.Rows.Select(row => ClockTime(row, clock)?.Hour
                ?? throw row.Error(clock, "is not a time of day, as the first row's is. Write it as 14:30."))];
        }

        // Dates with no time of day read as midnight, and say nothing of the hour.
        return dates?.Any(date => date.TimeOfDay > TimeSpan.Zero) == true ? Array.ConvertAll(dates, date => date.Hour) : null;
    }

    private static TimeOnly? ClockTime(CsvRow row, string column) =>
        TimeOnly.TryParseExact(row.Text(column), ClockFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time
            : null;

    private static double Rate(CsvTable table, DateTime[] dates)
    {
        var (first, last) = (dates.Min(), dates.Max());
        var rate = dates.Length / ((last.Date - first.Date).TotalDays + 1);
        if (rate is >= 1 and <= CityOptions.MostCallsPerDay)
        {
            return rate;
        }

        var (firstRow, lastRow) = (table.Rows[Array.IndexOf(dates, first)], table.Rows[Array.IndexOf(dates, last)]);
        throw lastRow.Error(
            Invariant($"the calls from {first:yyyy-MM-dd} (line {firstRow.Line}) to {last:yyyy-MM-dd} (this line) ")
            + Invariant($"come at {rate:G3} a day, but the model takes 1 to {CityOptions.MostCallsPerDay}. ")
            + "Check both dates, or set option \"callsPerDay\".");
    }
}
