namespace ExpensiveOptBench.Problems.Ems;

/// <summary>When and where history says that calls come. Weights need not sum to 1.</summary>
/// <param name="CallsPerDay">The mean number of calls in a day.</param>
/// <param name="ByHour">The weight of each hour of the day.</param>
/// <param name="ByDay">The weight of each place in the daytime.</param>
/// <param name="ByNight">The weight of each place at night.</param>
internal sealed record Demand(double CallsPerDay, double[] ByHour, double[] ByDay, double[] ByNight)
{
    public const double UsualCallsPerDay = 140;

    /// <summary>A trough before dawn, a peak in the late morning and a lesser one in the evening.</summary>
    public static double[] UsualHours =>
        [30, 26, 22, 20, 19, 20, 25, 35, 48, 56, 59, 58, 55, 53, 52, 51, 51, 52, 53, 53, 50, 46, 41, 35];

    /// <summary>How many places make calls. They come first among a city's places.</summary>
    public int Places => ByDay.Length;

    public double CallsInHour(int hour) => CallsPerDay * ByHour[hour] / ByHour.Sum();

    /// <summary>Each place's share of all calls.</summary>
    public double[] Shares()
    {
        var daytime = ByHour.Where((_, hour) => Clock.IsDaytime(hour)).Sum() / ByHour.Sum();
        var (day, night) = (daytime / ByDay.Sum(), (1 - daytime) / ByNight.Sum());
        return [.. ByDay.Zip(ByNight, (byDay, byNight) => (day * byDay) + (night * byNight))];
    }
}
