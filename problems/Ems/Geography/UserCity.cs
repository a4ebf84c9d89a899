namespace ExpensiveOptBench.Problems.Ems;

/// <summary>A city made from a user's files. It has no streets: a drive is the straight line, lengthened by a detour.</summary>
internal sealed class UserCity
{
    private const double Detour = 1.3;

    private readonly List<Position> places;
    private readonly Demand demand;
    private readonly double secondsPerKm;

    private UserCity(CallHistory history, double kmPerHour)
    {
        var (callPlaces, callDemand) = history.Summarise();
        (places, demand, secondsPerKm) = ([.. callPlaces], callDemand, Detour * Clock.Hour / kmPerHour);
    }

    /// <summary>At least one of the stations and the calls must be given. What is missing is made to suit the rest.</summary>
    public static City Create(CityOptions options, Supervisor supervisor)
    {
        var map = new MapReader();
        var stations = options.Stations is null ? null : StationsFile.Read(options.Stations, map);
        var history = options.Calls is null
            ? CallHistory.EvenlyAround([.. stations!.Select(station => station.At)], options.CallsPerDay)
            : CallsFile.Read(options.Calls, map, options.CallsPerDay, supervisor);
        var hospitals = options.Hospitals is null ? null : map.Read(options.Hospitals);
        return new UserCity(history, options.Speed ?? CityOptions.UsualSpeed).With(stations, hospitals);
    }

    private City With(ListedStation[]? listedStations, Position[]? listedHospitals)
    {
        Station[] stations = listedStations is null
            ? [.. BestSites(SeededCity.StationCount).Select((place, rank) => new Station(Station.NameOf(rank), place))]
            : [.. listedStations.Select(row => new Station(row.Name, AddPlace(row.At), row.District, row.Vehicles))];
        var hospitals = listedHospitals is null ? BestSites(1) : Array.ConvertAll(listedHospitals, AddPlace);
        return new(places, demand, stations, hospitals, SecondsFrom);
    }

    private int AddPlace(Position position)
    {
        places.Add(position);
        return places.Count - 1;
    }

    private double[] SecondsFrom(int place) => [.. places.Select(to => secondsPerKm * places[place].DistanceTo(to))];

    private int[] BestSites(int count) =>
        [.. Siting.OpeningOrder([.. Enumerable.Range(0, demand.Places).Select(SecondsFrom)], demand.Shares()).Take(count)];
}
