namespace ExpensiveOptBench.Problems.Ems;

/// <summary>The built-in city, and the others of its kind that serve as hidden instances.</summary>
internal static class SeededCity
{
    public const int StationCount = 90;

    private const int HospitalCount = 3;

    // The order in which stations are filled serves the whole area as well as the calls, as a public service must.
    private const double WeightOfCoverage = 0.3;

    private static readonly Area Limits = new(0, 0, 8, 5);

    public static City Create(ulong instance, double? callsPerDay)
    {
        var random = new RandomStream(instance);
        var network = new StreetNetwork(Limits, random.Fork("streets"));
        var demand = DrawDemand(network.Junctions, random.Fork("demand"), callsPerDay ?? Demand.UsualCallsPerDay);

        int[] sites = [.. Enumerable.Range(0, network.Junctions.Count)];
        random.Fork("sites").Shuffle(sites.AsSpan());
        var secondsFrom = sites[..(StationCount + HospitalCount)].ToDictionary(site => site, network.SecondsFrom);
        var need = Array.ConvertAll(demand.Shares(), share => PortableMath.Lerp(share, 1.0 / demand.Places, WeightOfCoverage));
        var stations = Siting.OpeningOrder([.. sites[..StationCount].Select(site => secondsFrom[site])], need)
            .Select((candidate, rank) => new Station(Station.NameOf(rank), sites[candidate]));
        return new(network.Junctions, demand, [.. stations], sites[StationCount..][..HospitalCount], site => secondsFrom[site]);
    }

    // Calls gather in the centre at all hours, where people work by day, and where they live by night.
    private static Demand DrawDemand(IReadOnlyList<Position> places, RandomStream random, double callsPerDay)
    {
        double[] HotSpot(double radius)
        {
            var middle = Limits.At(random.NextDouble(0.1, 0.9), random.NextDouble(0.1, 0.9));
            double[] density =
                [.. places.Select(place => PortableMath.Exp(-0.5 * PortableMath.Pow(place.DistanceTo(middle) / radius, 2)))];
            var total = density.Sum();
            return Array.ConvertAll(density, value => value / total);
        }

        var (centre, work, homes) = (HotSpot(radius: 0.7), HotSpot(radius: 0.5), HotSpot(radius: 0.7));
        double[] Mix(double inCentre, double atWork, double atHome) =>
        [
            .. places.Select((_, place) => (inCentre * centre[place]) + (atWork * work[place]) + (atHome * homes[place])
                + ((1 - inCentre - atWork - atHome) / places.Count)),
        ];

        return new(callsPerDay, Demand.UsualHours, ByDay: Mix(0.5, 0.3, 0.1), ByNight: Mix(0.35, 0.05, 0.5));
    }
}
