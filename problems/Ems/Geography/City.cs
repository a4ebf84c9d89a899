namespace ExpensiveOptBench.Problems.Ems;

/// <summary>A base for vehicles, at one of the city's places. Only a user's file gives it a district or vehicles.</summary>
internal sealed record Station(string Name, int Place, string? District = null, int? Vehicles = null)
{
    /// <summary>The name of a station that has none of its own.</summary>
    public static string NameOf(int index) => FormattableString.Invariant($"station{index + 1}");
}

/// <summary>Where calls, stations and hospitals are, and the drives between them in free-flowing traffic.</summary>
internal sealed class City
{
    private readonly double[][] fromStation;
    private readonly (int Station, float Seconds)[][] approaches;
    private readonly (int Place, double Seconds)[] nearestHospital;

    /// <param name="places">Everywhere that a vehicle may drive to.</param>
    /// <param name="demand">The calls at the first of those places.</param>
    /// <param name="stations">In the order in which they are filled.</param>
    /// <param name="hospitals">Their places.</param>
    /// <param name="secondsFrom">The drive from a place to every place, which is also the drive back.</param>
    public City(
        IReadOnlyList<Position> places, Demand demand, Station[] stations, int[] hospitals, Func<int, double[]> secondsFrom)
    {
        (Places, Demand, Stations) = (places, demand, stations);
        fromStation = Array.ConvertAll(stations, station => secondsFrom(station.Place));
        approaches = [.. Enumerable.Range(0, demand.Places).Select(RankStations)];
        var fromHospital = Array.ConvertAll(hospitals, hospital => (Place: hospital, Seconds: secondsFrom(hospital)));
        nearestHospital = new (int, double)[demand.Places];
        for (var place = 0; place < demand.Places; place++)
        {
            var (hospital, seconds) = fromHospital.MinBy(from => from.Seconds[place]);
            nearestHospital[place] = (hospital, seconds[place]);
        }
    }

    public IReadOnlyList<Position> Places { get; }

    public Demand Demand { get; }

    public Station[] Stations { get; }

    /// <summary>Every station and its drive to a place that makes calls, nearest first.</summary>
    public ReadOnlySpan<(int Station, float Seconds)> Approaches(int place) => approaches[place];

    public double Seconds(int station, int place) => fromStation[station][place];

    public (int Place, double Seconds) NearestHospital(int place) => nearestHospital[place];

    private (int Station, float Seconds)[] RankStations(int place)
    {
        int[] ranked = [.. Enumerable.Range(0, Stations.Length)];
        Array.Sort(Array.ConvertAll(fromStation, seconds => seconds[place]), ranked);
        return Array.ConvertAll(ranked, station => (station, (float)Seconds(station, place)));
    }
}
