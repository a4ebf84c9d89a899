using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Operations;

internal sealed record AmbulanceBasesOptions
{
    [Description("The mean time between calls.")]
    [Range(1.0, 60.0)]
    public double MinutesBetweenCalls { get; init; } = 10;

    [Description("The mean time that an ambulance spends at the scene.")]
    [Range(0.0, 240.0)]
    public double SceneMinutes { get; init; } = 10;
}

/// <summary>
/// SimOpt's AMBULANCE-1, after Eckman and Henderson (2020): two bases join three fixed ones in a square city. Each has one
/// ambulance, which drives along the axes and returns to base after every call. The objective is a day's mean response time.
/// </summary>
[Problem(Id, "1.0", "Place two ambulance bases for the least mean response time (SimOpt's AMBULANCE-1).", HasInstances = true)]
internal sealed class AmbulanceBases : IProblem
{
    private const string Id = "ambulance-bases";

    // Distances are in minutes of driving.
    private const double Side = 20, Day = 24 * 60;

    private readonly AmbulanceBasesOptions options;
    private readonly Place[] fixedBases;

    public AmbulanceBases(ProblemContext context, AmbulanceBasesOptions options)
    {
        var hidden = new HiddenFactors(context);
        Place Sited(double x, double y) => new(hidden.Redrawn(x, 0, Side), hidden.Redrawn(y, 0, Side));
        (this.options, fixedBases) = (options, [Sited(15, 15), Sited(5, 15), Sited(5, 5)]);
        string[] names = ["x1", "y1", "x2", "y2"];
        Info = new(new(names.Select(name => Variable.Continuous(name, 0, Side)), start: [6, 6, 6, 6]))
        {
            Group = "queueing",
            DefaultBudget = Statement.Budget,
            Assessment = Statement.AssessedBy(10_000),
            Anchors = Statement.FrozenAnchors(Id, context, options == new AmbulanceBasesOptions()),
        };
    }

    public ProblemInfo Info { get; }

    // Calls are served in their order of arrival, so the time at which each ambulance is back is all the state that is needed.
    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var (arrivals, places, scenes) = (streams["arrivals"], streams["places"], streams["scene times"]);
        ReadOnlySpan<Place> bases = [.. fixedBases, new(point[0], point[1]), new(point[2], point[3])];
        Span<double> backAt = stackalloc double[bases.Length];
        var (calledAt, totalResponse, answered) = (0.0, 0.0, 0);
        while (true)
        {
            calledAt += arrivals.Exponential(options.MinutesBetweenCalls);

            // The root of a uniform number has the distribution Beta(2, 1).
            var call = new Place(Side * Math.Sqrt(places.NextDouble()), Side * Math.Sqrt(places.NextDouble()));
            var (ambulance, leavesAt, drive) = Dispatch(call, calledAt, bases, backAt);
            if (leavesAt >= Day)
            {
                // As in SimOpt, calls that still wait at midnight are not counted.
                return totalResponse / answered;
            }

            (totalResponse, answered) = (totalResponse + (leavesAt - calledAt) + drive, answered + 1);
            backAt[ambulance] = leavesAt + (2 * drive) + scenes.Exponential(options.SceneMinutes);
        }
    }

    /// <summary>The nearest of the ambulances that can leave first: those at their bases, or else the next to return.</summary>
    private static (int Ambulance, double LeavesAt, double Drive) Dispatch(
        Place call, double calledAt, ReadOnlySpan<Place> bases, ReadOnlySpan<double> backAt)
    {
        var best = (Ambulance: 0, LeavesAt: double.PositiveInfinity, Drive: 0.0);
        for (var ambulance = 0; ambulance < bases.Length; ambulance++)
        {
            var (leavesAt, drive) = (Math.Max(calledAt, backAt[ambulance]), bases[ambulance].MinutesTo(call));
            if (leavesAt < best.LeavesAt || (leavesAt == best.LeavesAt && drive < best.Drive))
            {
                best = (ambulance, leavesAt, drive);
            }
        }

        return best;
    }

    private readonly record struct Place(double X, double Y)
    {
        public double MinutesTo(Place other) => Math.Abs(X - other.X) + Math.Abs(Y - other.Y);
    }
}
