using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Ems;

internal sealed record EmsThresholdOptions : CityOptions
{
    [Range(1.0, 7000)]
    [Description("The mean response time, in seconds, that the service must not exceed.")]
    public double Target { get; init; } = 480;
}

/// <summary>The task of Antunes, Pereira and Ribeiro: how wrong may history and the traffic forecast be?</summary>
[Problem("ems-threshold", "1.0", "Find when an ambulance service misses its response time target.", HasInstances = true)]
internal sealed class EmsThresholdProblem : IProblem, ITimed
{
    private readonly int[] vehicles;
    private readonly AmbulanceService service;

    public EmsThresholdProblem(ProblemContext context, EmsThresholdOptions options)
    {
        var city = options.CreateCity(context.Instance, context.Supervisor);
        var fleet = options.FleetFor(city);
        vehicles = [.. city.Stations.Select((station, turn) => options.Fleet is null && station.Vehicles is { } listed
            ? listed
            : District.ShareOf(fleet, city.Stations.Length, turn))];
        service = new(city, new Mission());

        var square = new Space([Variable.Continuous("locationChange", 0, 1), Variable.Continuous("trafficError", 0, 1)]);
        Info = new(square)
        {
            Goal = Goal.Threshold,
            Threshold = Threshold.OnGrid(square, options.Target),
            Outputs = ["survival"],
            Anchors = context.Instance == 0 && options == new EmsThresholdOptions()
                ? Anchors.FromResource(typeof(EmsThresholdProblem).Assembly, "anchors/ems-threshold.json")
                : null,
        };
    }

    public ProblemInfo Info { get; }

    public double Seconds(Point point, Fidelity fidelity, RandomStream random) =>
        Duration.Draw(EmsProblem.SecondsAWeek, fidelity, random);

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var (response, survival) = service.SimulateWeek(vehicles, new(LocationChange: point[0], TrafficError: point[1]), streams);
        return new(response, survival);
    }
}
