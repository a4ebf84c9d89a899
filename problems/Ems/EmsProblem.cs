using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ExpensiveOptBench.Simulation;
using static System.FormattableString;

namespace ExpensiveOptBench.Problems.Ems;

internal enum EmsObjective
{
    ResponseTime,
    Survival,
}

internal sealed record EmsOptions : CityOptions
{
    [Description("Minimise the mean response time in seconds, or maximise the mean survival.")]
    public EmsObjective Objective { get; init; }

    [Range(1, StationsFile.MostStations)]
    [Description("How many districts get vehicles; 90 decides each station. By default 10, or what the stations file lists.")]
    public int? Districts { get; init; }

    [Range(1, LargestFleet)]
    [Description("The most vehicles that one district may get. By default four times an even share.")]
    public int? DistrictLimit { get; init; }
}

/// <summary>How many vehicles of a limited fleet each district should get.</summary>
[Problem("ems", "1.0", "Share an ambulance fleet among a city's districts, for the quickest response.", HasInstances = true)]
internal sealed class EmsProblem : IProblem, ITimed
{
    public static readonly Fidelity Low = new("low", 0.001m) { IsDeterministic = true };

    /// <summary>An assumption about a full agent-based model: the paper gives no running time.</summary>
    public const double SecondsAWeek = 300;

    private const int UsualDistricts = 10;

    private static readonly Conditions Everyday = new(LocationChange: 0, TrafficError: 0.25);

    private readonly EmsObjective objective;
    private readonly District[] districts;
    private readonly int[] vehicles;
    private readonly AmbulanceService service;
    private readonly Lazy<BusyFractionModel> analytic;

    public EmsProblem(ProblemContext context, EmsOptions options)
    {
        var (city, mission) = (options.CreateCity(context.Instance, context.Supervisor), new Mission());
        (objective, districts, vehicles) = (options.Objective, DistrictsOf(city, options), new int[city.Stations.Length]);
        (service, analytic) = (new(city, mission), new(() => new(city, mission)));
        Info = new(PlansFor(options.FleetFor(city), options.DistrictLimit))
        {
            Goal = objective == EmsObjective.Survival ? Goal.Maximise : Goal.Minimise,
            Fidelities = [Fidelity.High, Low],
            Outputs = ["survival", "responseTime"],
            DefaultBudget = 500,
            Anchors = context.Instance == 0 && options == new EmsOptions()
                ? Anchors.FromResource(typeof(EmsProblem).Assembly, "anchors/ems.json")
                : null,
        };
    }

    public ProblemInfo Info { get; }

    public double Seconds(Point point, Fidelity fidelity, RandomStream random) => Duration.Draw(SecondsAWeek, fidelity, random);

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        for (var j = 0; j < districts.Length; j++)
        {
            districts[j].Fill((int)point[j], vehicles);
        }

        var (response, survival) = fidelity.Name == Low.Name
            ? analytic.Value.Estimate(vehicles)
            : service.SimulateWeek(vehicles, Everyday, streams);
        return new(objective == EmsObjective.Survival ? survival : response, survival, response);
    }

    private static District[] DistrictsOf(City city, EmsOptions options)
    {
        var stations = city.Stations.Length;
        if (options.Districts > stations)
        {
            throw new InputException(Invariant(
                $"Option \"districts\" is {options.Districts}, but each needs a station. Lower it to {stations} or fewer."));
        }

        return options is { Stations: not null, Districts: null }
            ? District.AsListed(city)
            : District.Divide(city, options.Districts ?? Math.Min(UsualDistricts, stations), numbered: options.Stations is null);
    }

    private Space PlansFor(int fleet, int? districtLimit)
    {
        var most = Math.Min(fleet, districtLimit ?? Math.Max(2, (int)Math.Ceiling(4.0 * fleet / districts.Length)));
        Point even = [.. districts.Select((_, turn) => Math.Min(most, District.ShareOf(fleet, districts.Length, turn)))];
        return new(
            districts.Select(district => Variable.Integer(district.Name, 0, most)),
            [LinearConstraint.AtMost("fleet", districts.Select(_ => 1.0), fleet)],
            even);
    }
}
