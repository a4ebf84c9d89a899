namespace ExpensiveOptBench.Problems.Ems;

/// <summary>The model's time: seconds from midnight on the first day.</summary>
internal static class Clock
{
    public const int HoursPerDay = 24;
    public const double Minute = 60, Hour = 60 * Minute, Day = HoursPerDay * Hour, Week = 7 * Day;

    /// <summary>Whether people are mostly at work, not at home, in this hour of the day.</summary>
    public static bool IsDaytime(int hour) => hour is >= 8 and < 20;
}
