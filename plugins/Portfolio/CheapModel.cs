using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>The cheapest fidelity as a plain function: one sample path, and no point paid for twice.</summary>
internal sealed class CheapModel(OptimiserContext context, Evaluator evaluate)
{
    // Cheap calls still take time and fill the results, and a search rarely gains from more than this.
    private const int MostCalls = 12_000;
    private const int MostSearches = 5;

    private readonly SearchTask task = context.Task;

    private readonly Dictionary<Point, Observation> known = context.History
        .Where(one => one.Fidelity == context.Task.Fidelities[^1] && (one.Replication == 0 || one.Fidelity.IsDeterministic))
        .DistinctBy(one => one.Point)
        .ToDictionary(one => one.Point);

    private int learnt;

    public Fidelity Fidelity => task.Fidelities[^1];

    /// <summary>The points whose value it knows, best first.</summary>
    public IEnumerable<Point> Ranked => known.Keys.OrderBy(point => Fitness.Of(known[point], task).Key);

    /// <summary>How many of them came from the history.</summary>
    public int Inherited => known.Count - learnt;

    public int CallsPerSearch => 300 * (1 + task.Space.Dimension);

    public Observation this[Point point] => known[point];

    /// <summary>How many calls are worth making with this much of the budget.</summary>
    public int CallsFor(decimal budget) =>
        (int)Math.Min(budget / Fidelity.Cost, Math.Min(MostCalls, MostSearches * CallsPerSearch));

    public async Task Learn(IEnumerable<Point> points)
    {
        var unknown = points.Where(point => !known.ContainsKey(point)).Distinct();
        var requests = unknown.Select(point => new Request(point) { Fidelity = Fidelity, FirstReplication = 0 }).ToList();
        foreach (var observation in await evaluate(requests))
        {
            known[observation.Point] = observation;
            learnt++;
        }
    }

    /// <summary>
    /// Its best points, best first. Calls beyond what one search can use go to restarts, which may find other valleys.
    /// The first search begins with any promising points.
    /// </summary>
    public async Task<List<Member>> Minimise(int calls, RandomStream random, IEnumerable<Point>? promising = null)
    {
        var evolution = new Evolution(new FeatureMap(task.Space), random, async points =>
        {
            await Learn(points);
            return [.. points.Select(point => Fitness.Of(known[point], task))];
        });
        List<Member> found = [];
        for (int search = 0, searches = Math.Max(1, calls / CallsPerSearch); search < searches; search++)
        {
            found.AddRange(await evolution.Search(calls / searches, search == 0 ? promising : null));
        }

        return [.. found.OrderBy(member => member.Fitness.Key)];
    }
}
