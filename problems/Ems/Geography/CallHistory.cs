namespace ExpensiveOptBench.Problems.Ems;

internal readonly record struct PastCall(Position At, int? Hour);

/// <summary>Past calls, and their rate if it is known.</summary>
internal sealed record CallHistory(PastCall[] Calls, double? CallsPerDay)
{
    private const int GridSide = 20, MostPlaces = GridSide * GridSide;

    /// <summary>A stand-in for a history: calls from all over the stations' area, and a km beyond.</summary>
    public static CallHistory EvenlyAround(Position[] stations, double? callsPerDay)
    {
        var area = Area.Around(stations, margin: 1);
        double[] middles = [.. Enumerable.Range(0, GridSide).Select(cell => (cell + 0.5) / GridSide)];
        return new([.. middles.SelectMany(_ => middles, (up, across) => new PastCall(area.At(across, up), null))], callsPerDay);
    }

    /// <summary>The places that make calls, and the demand at them.</summary>
    public (Position[] Places, Demand Demand) Summarise()
    {
        var groups = Gather();
        double[] byHour = [.. Enumerable.Range(0, Clock.HoursPerDay).Select(hour => Calls.Count(call => call.Hour == hour))];
        var demand = new Demand(
            CallsPerDay ?? Demand.UsualCallsPerDay,
            byHour.Sum() > 0 ? byHour : Demand.UsualHours,
            Weights(groups, daytime: true),
            Weights(groups, daytime: false));
        return (Array.ConvertAll(groups, Middle), demand);
    }

    private static Position Middle(PastCall[] calls) => new(calls.Average(call => call.At.X), calls.Average(call => call.At.Y));

    private static double[] Weights(PastCall[][] groups, bool daytime)
    {
        double[] counts = [.. groups.Select(group => group.Count(c => c.Hour is { } hour && Clock.IsDaytime(hour) == daytime))];
        return counts.Sum() > 0 ? counts : [.. groups.Select(group => group.Length)];
    }

    // Joins nearby calls on ever coarser square grids, until they form few enough places to keep the model quick.
    private PastCall[][] Gather()
    {
        var area = Area.Around(Array.ConvertAll(Calls, call => call.At));
        var square = area with { Width = Math.Max(area.Width, area.Height), Height = Math.Max(area.Width, area.Height) };
        var side = 1024;
        int CellOf(PastCall call) => square.CellOf(call.At, side, side);
        while (Calls.DistinctBy(CellOf).Skip(MostPlaces).Any())
        {
            side = side * 7 / 8;
        }

        return [.. Calls.GroupBy(CellOf).OrderBy(cell => cell.Key).Select(cell => cell.ToArray())];
    }
}
