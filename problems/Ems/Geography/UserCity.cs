namespace ExpensiveOptBench.Problems.Ems;

/// <summary>A city made from a user's files. It has no streets: a drive is the straight line, lengthened by a detour.</summary>
internal static class UserCity
{
    private const double Detour = 1.3;
    private const int GridSide = 20, MostPlaces = GridSide * GridSide;

    /// <summary>At least one of the stations and the calls must be given. What is missing is made to suit the rest.</summary>
    public static City Create(CityOptions options)
    {
        var map = new MapReader();
        var listed = options.Stations is null ? null : StationsFile.Read(options.Stations, map);
        var history = options.Calls is null ? CallsAround(listed!) : CallsFile.Read(options.Calls, map, options.CallsPerDay is null);
        var cells = Gather(history.Calls);
        var demand = DemandOf(history, cells, options.CallsPerDay);

        List<Position> places = [.. cells.Select(cell => new Position(cell.Average(call => call.At.X), cell.Average(call => call.At.Y)))];
        var secondsPerKm = Detour * Clock.Hour / (options.Speed ?? CityOptions.UsualSpeed);
        double[] SecondsFrom(int place) => [.. places.Select(to => secondsPerKm * places[place].DistanceTo(to))];
        int[] BestSites(int count) =>
            [.. Siting.OpeningOrder([.. Enumerable.Range(0, demand.Places).Select(SecondsFrom)], demand.Shares()).Take(count)];
        int Add(Position position)
        {
            places.Add(position);
            return places.Count - 1;
        }

        Station[] stations = listed is null
            ? [.. BestSites(SeededCity.StationCount).Select((place, rank) => new Station(Station.NameOf(rank), place))]
            : [.. listed.Select(row => new Station(row.Name, Add(row.At)) { District = row.District, Vehicles = row.Vehicles })];
        int[] hospitals = options.Hospitals is null ? BestSites(1) : [.. map.Read(options.Hospitals).Select(Add)];
        return new(places, demand, stations, hospitals, SecondsFrom);
    }

    private static CallHistory CallsAround(ListedStation[] stations)
    {
        var area = Area.Around(Array.ConvertAll(stations, station => station.At), margin: 1);
        var middles = Enumerable.Range(0, GridSide).Select(cell => (cell + 0.5) / GridSide);
        return new([.. middles.SelectMany(_ => middles, (up, across) => new PastCall(area.At(across, up), Hour: null))], CallsPerDay: null);
    }

    // Joins nearby calls on ever coarser square grids, until they form few enough places to keep the model quick.
    private static PastCall[][] Gather(PastCall[] calls)
    {
        var area = Area.Around(Array.ConvertAll(calls, call => call.At));
        var square = area with { Width = Math.Max(area.Width, area.Height), Height = Math.Max(area.Width, area.Height) };
        var side = 1024;
        while (calls.DistinctBy(call => square.CellOf(call.At, side, side)).Skip(MostPlaces).Any())
        {
            side = side * 7 / 8;
        }

        return [.. calls.GroupBy(call => square.CellOf(call.At, side, side)).OrderBy(cell => cell.Key).Select(cell => cell.ToArray())];
    }

    private static Demand DemandOf(CallHistory history, PastCall[][] cells, double? callsPerDay)
    {
        double[] Weights(bool daytime)
        {
            double[] counts = [.. cells.Select(cell => cell.Count(call => call.Hour is { } hour && Clock.IsDaytime(hour) == daytime))];
            return counts.Sum() > 0 ? counts : [.. cells.Select(cell => cell.Length)];
        }

        double[] byHour = [.. Enumerable.Range(0, Clock.HoursPerDay).Select(hour => history.Calls.Count(call => call.Hour == hour))];
        return new(
            callsPerDay ?? history.CallsPerDay ?? Demand.UsualCallsPerDay,
            byHour.Sum() > 0 ? byHour : Demand.UsualHours,
            Weights(daytime: true),
            Weights(daytime: false));
    }
}
