using ExpensiveOptBench.Problems.Ems;

namespace ExpensiveOptBench.Problems.Tests.Ems;

public sealed class UserCityTests : IDisposable
{
    private const string Stations = "name,x,y,district,vehicles\nQuay,0,0,West,2\nMill,3,4,East,0\nPark,1,0,west.,3\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_stations_file_gives_the_districts_and_the_fleet()
    {
        var space = new EmsProblem(new(), Options(Stations, calls: null)).Info.Space;

        Assert.Equal(["West", "East"], space.Variables.Select(variable => variable.Name));
        Assert.Equal(5, space.Constraints[0].Upper);
    }

    [Theory]
    [InlineData(null, "A B C")]
    [InlineData(2, "B A+C")]
    public void Without_a_district_column_a_variable_is_named_after_its_stations(int? districts, string names)
    {
        var problem = new EmsProblem(new(), Options("name,x,y\nA,8,0\nB,0,0\nC,7,0", calls: null) with { Districts = districts });

        Assert.Equal(names.Split(' '), problem.Info.Space.Variables.Select(variable => variable.Name));
    }

    // A degree is 111.195 km, and at 60 degrees north one of longitude is half that: each call is 5 km from its station.
    [Theory]
    [InlineData("x,y\n10,10", "x_km;y_km\n13,0;6,0")]
    [InlineData("latitude,longitude\n60,10", "Lat,Lon\n60.035973,10.053959")]
    [InlineData("latitude,longitude\n0,179.99", "lat,lng\n0,-179.965034")]
    public void A_drive_is_the_straight_line_with_a_detour(string stations, string calls)
    {
        var city = (Options(stations, calls) with { Speed = 39 }).CreateCity(instance: 0);

        Assert.Equal(600, city.Seconds(station: 0, place: 0), 0.01);
    }

    [Theory]
    [InlineData("x,y,time\n0,0,2024-03-01 09:10\n0,0,2024-03-01 09:50\n5,0,2024-03-02 23:00", 1.5)]
    [InlineData("x,y,date,time\n0,0,2024-03-01,9:10\n0,0,2024-03-01,09:50:00\n5,0,2024-03-02,11:00 PM", 1.5)]
    [InlineData("x,y,hour\n0,0,9\n0,0,9\n5,0,23", 140)]
    public void Times_of_calls_give_the_rate_the_hours_and_the_places_by_day_and_night(string calls, double callsPerDay)
    {
        var demand = Options(Stations, calls).CreateCity(instance: 0).Demand;

        Assert.Equal(callsPerDay, demand.CallsPerDay);
        Assert.Equal(callsPerDay * 2 / 3, demand.CallsInHour(9), 1e-9);
        Assert.Equal([2, 0], demand.ByDay);
        Assert.Equal([0, 1], demand.ByNight);
    }

    [Fact]
    public void Dates_without_times_do_not_put_every_call_at_midnight() =>
        Assert.Equal(Demand.UsualHours, Options(Stations, "x,y,time\n0,0,2024-03-01").CreateCity(0).Demand.ByHour);

    [Fact]
    public void Many_calls_are_gathered_into_few_places_and_get_stations_of_their_own()
    {
        var random = new RandomStream(1);
        var rows = Enumerable.Range(0, 3000).Select(_ => $"{random.NextInt(2000)}e-2,{random.NextInt(1000)}e-2");

        var city = Options(stations: null, "x,y\n" + string.Join('\n', rows)).CreateCity(instance: 0);

        Assert.InRange(city.Demand.Places, 250, 400);
        Assert.Equal(3000, city.Demand.ByDay.Sum());
        Assert.Equal(90, city.Stations.DistinctBy(station => station.Place).Count());
    }

    [Fact]
    public void The_threshold_problem_keeps_the_listed_vehicles_where_they_are()
    {
        // At 39 km/h the staffed station is 600 s from the call, at an hour of free flow; turnout adds 120 s.
        var (stations, calls) = (scratch.Write("s.csv", "x,y,vehicles\n0,0,0\n3,4,9"), scratch.Write("c.csv", "x,y,hour\n0,0,2"));
        var problem = new EmsThresholdProblem(new(), new() { Stations = stations, Calls = calls, CallsPerDay = 1, Speed = 39 });

        Assert.Equal(720, problem.Simulate([0, 0], Fidelity.High, new(1)).Objective, 1e-6);
    }

    [Theory]
    [InlineData("name,x,y\nA,0,0\nB,east,1", null, "stations.csv:3:", "not a number")]
    [InlineData("name,x,y\nA,0,0\n\na,1,1", null, "stations.csv:4:", "also on line 2")]
    [InlineData("name,x,y\nA,0,0\n,1,1", null, "stations.csv:3:", "must be filled")]
    [InlineData("name,x,y\nA,0,1\nB,2,1\nTotal,2,2", null, "stations.csv:4:", "row of totals")]
    [InlineData("name,east\nA,0", null, "stations.csv:1:", "give no position")]
    [InlineData("lat,lon\n41,-8\n141,-8", null, "stations.csv:3:", "from -90 to 90")]
    [InlineData("x,y,vehicles\n0,0,-1", null, "stations.csv:2:", "out of range")]
    [InlineData("x,y,vehicles\n0,0,0", null, "stations.csv:2:", "adds up to 0")]
    [InlineData("x,y\n531000,181000\n533000,184000", null, "stations.csv:3:", "metres in place of km")]
    [InlineData("lat,lon\n41,-8", "lat,lon\n41,-8\n0,0", "calls.csv:3:", "swapped or missing")]
    [InlineData("lat,lon\n41,-8", "x,y\n1,1", "calls.csv:2:", "Use the same in both")]
    [InlineData(null, "x,y,hour\n0,0,24", "calls.csv:2:", "0 to 23")]
    [InlineData(null, "x,y,time\n0,0,10:00\n0,0,noon", "calls.csv:3:", "not a time of day")]
    [InlineData(null, "x,y,time\n0,0,2024-01-01 10:00\n0,0,2042-01-01 10:00", "calls.csv:3:", "set option \"callsPerDay\"")]
    public void A_bad_file_gets_its_name_line_and_cause(string? stations, string? calls, string place, string cause)
    {
        var message = Assert.Throws<InputException>(() => new EmsProblem(new(), Options(stations, calls))).Message;

        Assert.Contains(place, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_district_is_one_however_its_accents_are_encoded()
    {
        var options = Options("x,y,district\n0,0,S\u00E9\n1,1,Se\u0301\n3,2,Se", calls: null);

        Assert.Equal(["S\u00E9", "Se"], new EmsProblem(new(), options).Info.Space.Variables.Select(variable => variable.Name));
    }

    [Theory]
    [InlineData("Call Time", null, "140 calls a day are assumed")]
    [InlineData("Call Time", 50.0, "\"Call Time\" is not read")]
    [InlineData("note", 50.0, "^$")]
    [InlineData("time", null, "^$")]
    public void What_is_assumed_for_want_of_a_time_column_is_said(string column, double? callsPerDay, string warning)
    {
        var listener = new Listener();

        (Options(Stations, $"x,y,{column}\n0,0,2024-03-01 10:00") with { CallsPerDay = callsPerDay }).CreateCity(0, listener);

        Assert.Matches(warning, listener.Heard);
    }

    private EmsOptions Options(string? stations, string? calls) => new()
    {
        Stations = stations is null ? null : scratch.Write("stations.csv", stations),
        Calls = calls is null ? null : scratch.Write("calls.csv", calls),
    };

    private sealed class Listener : Supervisor
    {
        public string Heard { get; private set; } = "";

        public override void Warn(string message) => Heard += message;
    }
}
