using CsCheck;
using ExpensiveOptBench.Problems.Ems;

namespace ExpensiveOptBench.Problems.Tests.Ems;

public sealed class AmbulanceServiceTests
{
    private static readonly City BuiltIn = SeededCity.Create(instance: 0, callsPerDay: null);

    private static readonly Mission OnlyService = new()
    {
        Turnout = 0,
        OnScene = new(Mean: 600, Phases: 1),
        TransportShare = 0,
        LongestResponse = double.PositiveInfinity,
    };

    // The waits are Erlang's formula for 2 erlangs and a service of 600 s: C = 4/9, 4/23 and 4/67.
    [Theory, Long]
    [InlineData(3, 600 * 4.0 / 9)]
    [InlineData(4, 300 * 4.0 / 23)]
    [InlineData(5, 200 * 4.0 / 67)]
    public void One_station_with_exponential_service_agrees_with_Erlang_C(int vehicles, double wait)
    {
        var city = OnePlace(callsPerDay: 288);
        var service = new AmbulanceService(city, OnlyService);

        var simulated = Enumerable.Range(0, 1500)
            .Average(week => service.SimulateWeek([vehicles], default, new((ulong)week)).ResponseSeconds);

        Assert.InRange(simulated / wait, 0.97, 1.03);
        Assert.Equal(wait, new BusyFractionModel(city, OnlyService).Estimate([vehicles]).ResponseSeconds, 1e-9);
    }

    [Fact]
    public void The_event_calendar_agrees_with_a_twin_that_follows_each_vehicle()
    {
        var service = new AmbulanceService(BuiltIn, new());
        Gen.Select(Gen.Int[0, 89].Array[1, 25], Gen.Double.Unit, Gen.Double.Unit, Gen.ULong).Sample(
            (homes, locationChange, trafficError, seed) =>
            {
                int[] vehicles = [.. BuiltIn.Stations.Select((_, station) => homes.Count(home => home == station))];
                var conditions = new Conditions(locationChange, trafficError);

                var responses = FollowVehicles(homes, conditions, new(seed));
                var week = service.SimulateWeek(vehicles, conditions, new(seed));

                Assert.Equal(responses.Average(), week.ResponseSeconds, 1e-6);
                Assert.Equal(responses.Average(t => 1 / (1 + Math.Exp(0.679 + (0.262 * t / 60)))), week.Survival, 1e-9);
            },
            seed: "0000000000001",
            iter: 40,
            threads: 1);
    }

    [Fact]
    public void The_busy_fraction_model_matches_a_sum_by_hand()
    {
        // One erlang on two vehicles: the near one answers 2/3 of the calls that need not queue, and Erlang C is 1/3.
        var night = new double[24];
        night[2] = 1;
        double[][] seconds = [[0, 100], [100, 0]];
        Station[] stations = [new("near", 0), new("far", 1)];
        var city = new City([new(0, 0), new(1, 0)], new(108, night, [1], [1]), stations, [0], from => seconds[from]);

        var estimate = new BusyFractionModel(city, OnlyService).Estimate([1, 1]);

        Assert.Equal((100 + 800) / 3.0, estimate.ResponseSeconds, 1e-9);
    }

    [Fact]
    public void Calls_follow_the_hourly_rates_and_move_between_day_and_night()
    {
        var hours = new double[24];
        (hours[3], hours[12]) = (1, 3);
        var source = new CallSource(new(CallsPerDay: 40, hours, ByDay: [1, 0], ByNight: [0, 1]), new());
        Call[] Days(double locationChange) =>
            [.. source.Calls(locationChange, new(1)).TakeWhile(call => call.Time < 1000 * Clock.Day)];

        var (usual, changed) = (Days(0), Days(0.4));

        var counts = usual.CountBy(call => ((int)(call.Time / 3600) % 24, call.Place)).ToDictionary();
        Assert.Equal(2, counts.Count);
        Assert.InRange(counts[(3, 1)], 9_600, 10_400);
        Assert.InRange(counts[(12, 0)], 29_300, 30_700);
        Assert.Equal(usual.Select(call => call with { Place = 0 }), changed.Select(call => call with { Place = 0 }));
        Assert.InRange(usual.Zip(changed).Average(pair => pair.First.Place == pair.Second.Place ? 0 : 1), 0.19, 0.21);
    }

    [Fact]
    public void A_week_that_would_have_no_call_still_has_a_mean()
    {
        var service = new AmbulanceService(OnePlace(callsPerDay: 0.01), new() { Turnout = 90 });

        Assert.Equal(90, service.SimulateWeek([5], default, new(1)).ResponseSeconds, 1e-6);
    }

    [Fact]
    public void Quickest_drives_match_Bellman_Ford_and_reach_every_junction() =>
        Gen.Select(Gen.ULong, Gen.Int[0, 399]).Sample(
            (seed, origin) =>
            {
                var network = new StreetNetwork(new(0, 0, 8, 5), new(seed));
                double[] twin = [.. network.Junctions.Select((_, junction) => junction == origin ? 0 : double.PositiveInfinity)];
                for (var step = 0; step < twin.Length * twin.Length; step++)
                {
                    foreach (var (to, seconds) in network.StreetsFrom(step % twin.Length))
                    {
                        twin[to] = Math.Min(twin[to], twin[step % twin.Length] + seconds);
                    }
                }

                Assert.Equal(twin, network.SecondsFrom(origin));
                Assert.All(twin, seconds => Assert.InRange(seconds, 0, 3600));
            },
            seed: "0000000000001",
            iter: 10,
            threads: 1);

    private static City OnePlace(double callsPerDay) =>
        new([default], new(callsPerDay, [.. Enumerable.Repeat(1.0, 24)], [1], [1]), [new("only", 0)], [0], _ => [0]);

    // First come, first served needs no calendar: a call takes the nearest of the vehicles that are free soonest.
    private static List<double> FollowVehicles(int[] homes, Conditions conditions, RandomStreams streams)
    {
        var (mission, traffic, free) = (new Mission(), new Traffic(BuiltIn.Places, days: 8), new double[homes.Length]);
        traffic.Draw(conditions.TrafficError, streams["traffic"]);
        var calls = new CallSource(BuiltIn.Demand, mission).Calls(conditions.LocationChange, streams);
        List<(double Time, double Seconds)> responses = [];
        foreach (var call in calls.TakeWhile(call => call.Time < 8 * 86_400))
        {
            var vehicle = Enumerable.Range(0, homes.Length)
                .MinBy(v => (Math.Max(free[v], call.Time), BuiltIn.Seconds(homes[v], call.Place)));
            var (station, home) = (homes[vehicle], BuiltIn.Stations[homes[vehicle]].Place);
            var rolls = Math.Max(free[vehicle], call.Time) + 120;
            var arrives = rolls + traffic.Drive(rolls, home, call.Place, BuiltIn.Seconds(station, call.Place));
            responses.Add((call.Time, Math.Min(arrives - call.Time, 7200)));
            if (free[vehicle] - call.Time < 7200)
            {
                var (end, seconds) = call.Handover is null ? (call.Place, 0) : BuiltIn.NearestHospital(call.Place);
                var leaves = arrives + call.OnScene;
                var clear = leaves + traffic.Drive(leaves, call.Place, end, seconds) + (call.Handover ?? 0);
                free[vehicle] = clear + traffic.Drive(clear, end, home, BuiltIn.Seconds(station, end));
            }
        }

        return [.. responses.Where(response => response.Time >= 86_400).Select(response => response.Seconds)];
    }
}
