using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Selection;

/// <summary>A method that tallies replications point by point, and recommends the contender with the lowest mean.</summary>
internal abstract class SelectionProcedure(OptimiserContext context) : LoopOptimiser(context)
{
    private const int MostSystems = 1000;

    private readonly Dictionary<Point, Tally> tallies = [];

    /// <summary>The points that may still be recommended.</summary>
    protected List<Point> Contenders { get; set; } = [];

    protected bool IsDeterministic => Context.Task.TopFidelity.IsDeterministic;

    public override Point? Recommend() =>
        Contenders.MinBy(point => TallyOf(point).Mean) is { } best && double.IsFinite(TallyOf(best).Mean) ? best : null;

    protected override void Observe(Observation observation)
    {
        if (observation.Fidelity == Context.Task.TopFidelity)
        {
            tallies.TryAdd(observation.Point, new());
            tallies[observation.Point].Add(observation.Merit);
        }
    }

    /// <summary>A point's top-fidelity replications so far.</summary>
    protected Tally TallyOf(Point point) => tallies.GetValueOrDefault(point) ?? new();

    /// <summary>
    /// The systems to select among: the whole space if the budget covers its first stage, else a sample whose first stage takes
    /// half the budget, or all of it where there is no noise and so no second stage.
    /// </summary>
    protected List<Point> Systems(int? count, int firstStage)
    {
        var affordable = Affordable(Context.Task, firstStage);
        return [.. Candidates.Of(Space, count ?? affordable, count ?? (IsDeterministic ? affordable : affordable / 2), Random)];
    }

    /// <summary>The published procedures select among all alternatives, and their guarantees say nothing of a sample.</summary>
    protected static string? Sampling(SearchTask task, int? count, int firstStage) =>
        Candidates.All(task.Space, count ?? Affordable(task, firstStage)) is null
            ? "there are too many points to compare them all, so it selects among a random sample"
            : null;

    /// <summary>Brings each point up to so many fresh replications; to one if there is no noise.</summary>
    protected Task TopUp(IEnumerable<Point> points, int replications)
    {
        var target = IsDeterministic ? 1 : replications;
        var lacking = points.Where(point => TallyOf(point).Count < target);
        return Evaluate([.. lacking.Select(point => new Request(point) { Replications = target - (int)TallyOf(point).Count })]);
    }

    /// <summary>OCBA among the contenders, one replication at a time, until the budget ends.</summary>
    protected async Task AllocateOptimally(int firstStage)
    {
        await TopUp(Contenders, firstStage);
        Tally[] systems = [.. Contenders.Select(TallyOf)];
        while (!IsDeterministic && systems.Length > 1)
        {
            await Evaluate(Contenders[Allocation.MostStarved(systems, Enumerable.Range(0, systems.Length))]);
        }
    }

    private static int Affordable(SearchTask task, int firstStage) =>
        (int)(task.TopFidelity.IsDeterministic
            ? Math.Min(task.Budget, 1_000_000)
            : Math.Min(task.Budget / firstStage, MostSystems));
}
