namespace ExpensiveOptBench.Problems.Ems;

/// <summary>
/// The low fidelity. Every vehicle is taken to be busy a fraction q of the time, independently, so the k-th nearest answers
/// with chance (1 - q) q^(k - 1). It misses the hour, traffic errors, fine geography, and that central vehicles are busiest.
/// </summary>
internal sealed class BusyFractionModel
{
    // Vehicles this unlikely to be needed are lumped in with the last one counted.
    private const double Negligible = 0.002;

    // The mean length of a mission is worked out once for all plans, as if the fifth nearest station always answered.
    private const int TypicalRank = 5;

    private const int GridSide = 10;

    private readonly Mission mission;
    private readonly (double Share, Approach[] Approaches)[] places;
    private readonly double[] allBusy;
    private readonly double missionSeconds, offeredLoad;

    public BusyFractionModel(City city, Mission mission)
    {
        this.mission = mission;
        var slowdown = Traffic.MeanForecast(city.Demand);
        var cells = Coarsen(city);
        places = [.. cells.Select(cell => (cell.Share, ApproachesTo(city, cell.Place, slowdown)))];
        allBusy = new double[city.Stations.Length];
        missionSeconds = cells.Sum(cell => cell.Share * MissionSeconds(city, cell.Place, slowdown));
        offeredLoad = missionSeconds * city.Demand.CallsPerDay / Clock.Day;
    }

    public Performance Estimate(ReadOnlySpan<int> vehicles)
    {
        var fleet = 0;
        foreach (var count in vehicles)
        {
            fleet += count;
        }

        if (fleet <= offeredLoad)
        {
            return new(mission.LongestResponse, Survival.After(mission.LongestResponse));
        }

        for (var station = 0; station < vehicles.Length; station++)
        {
            allBusy[station] = vehicles[station] == 0 ? 1 : PortableMath.Pow(offeredLoad / fleet, vehicles[station]);
        }

        var (response, survival) = WithoutQueueing();
        var (queued, wait) = (ErlangC(fleet), missionSeconds / (fleet - offeredLoad));
        return new(
            Math.Min(response + (queued * wait), mission.LongestResponse),
            ((1 - queued) * survival) + (queued * Survival.After(Math.Min(response + wait, mission.LongestResponse))));
    }

    // The calls of each cell of a coarse grid, all put at the place nearest to their middle.
    private static (int Place, double Share)[] Coarsen(City city)
    {
        var (shares, at) = (city.Demand.Shares(), city.Places);
        var area = Area.Around([.. at.Take(shares.Length)]);
        return
        [
            .. Enumerable.Range(0, shares.Length).GroupBy(place => area.CellOf(at[place], GridSide, GridSide)).Select(cell => (
                cell.MinBy(place => cell.Sum(other => shares[other] * at[place].DistanceTo(at[other]))),
                cell.Sum(place => shares[place]))),
        ];
    }

    private Performance WithoutQueueing()
    {
        var busy = allBusy;
        double meanResponse = 0, meanSurvival = 0;
        foreach (var (share, approaches) in places)
        {
            double unanswered = 1, response = 0, survival = 0;
            for (var rank = 0; rank < approaches.Length && unanswered > Negligible; rank++)
            {
                var approach = approaches[rank];
                var stillUnanswered = unanswered * busy[approach.Station];
                response += (unanswered - stillUnanswered) * approach.Response;
                survival += (unanswered - stillUnanswered) * approach.Survival;
                unanswered = stillUnanswered;
            }

            var weight = share / (1 - unanswered);
            (meanResponse, meanSurvival) = (meanResponse + (weight * response), meanSurvival + (weight * survival));
        }

        return new(meanResponse, meanSurvival);
    }

    // The chance that a call finds no vehicle idle, through the stable recursion for Erlang B.
    private double ErlangC(int fleet)
    {
        var blocked = 1.0;
        for (var servers = 1; servers <= fleet; servers++)
        {
            blocked = offeredLoad * blocked / (servers + (offeredLoad * blocked));
        }

        return fleet * blocked / (fleet - (offeredLoad * (1 - blocked)));
    }

    private Approach[] ApproachesTo(City city, int place, double slowdown) =>
        Array.ConvertAll(city.Approaches(place).ToArray(), approach =>
        {
            var response = mission.Turnout + (slowdown * approach.Seconds);
            return new Approach(approach.Station, (float)response, (float)Survival.After(response));
        });

    private double MissionSeconds(City city, int place, double slowdown)
    {
        var (station, outward) = city.Approaches(place)[Math.Min(TypicalRank, city.Stations.Length) - 1];
        var (hospital, transport) = city.NearestHospital(place);
        var viaHospital = (slowdown * (transport + city.Seconds(station, hospital))) + mission.Handover.Mean;
        return mission.Turnout + (slowdown * outward) + mission.OnScene.Mean
            + (mission.TransportShare * viaHospital) + ((1 - mission.TransportShare) * slowdown * outward);
    }

    private readonly record struct Approach(int Station, float Response, float Survival);
}
