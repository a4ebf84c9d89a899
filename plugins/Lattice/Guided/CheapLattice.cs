namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>The cheapest fidelity as a function on a grid. It remembers its values, and has a limited number of calls.</summary>
internal sealed class CheapLattice(SearchTask task, Grid grid, Evaluator evaluate)
{
    private const int MostCalls = 6000;
    private const decimal BudgetShare = 0.15m;

    private readonly Dictionary<Point, double> known = [];

    // One top-fidelity replication must stay affordable.
    private readonly int allowance = (int)Math.Clamp(
        Math.Min(BudgetShare * task.Budget, task.Budget - 1) / Math.Max(task.Fidelities[^1].Cost, 1e-9m), 0, MostCalls);

    public int CallsLeft => allowance - known.Count;

    /// <summary>The merit at feasible nodes; positive infinity where it fails, and once the calls have run out.</summary>
    public async Task<double[]> At(params IEnumerable<int[]> nodes)
    {
        Point[] points = [.. nodes.Select(grid.ToPoint)];
        var unknown = points.Distinct().Where(point => !known.ContainsKey(point)).Take(CallsLeft);

        // One replication number throughout makes a noisy model a fixed function.
        var requests = unknown.Select(point => new Request(point) { Fidelity = task.Fidelities[^1], FirstReplication = 0 });
        foreach (var observation in await evaluate([.. requests]))
        {
            known[observation.Point] = observation.Merit;
        }

        return [.. points.Select(point => known.GetValueOrDefault(point, double.PositiveInfinity))];
    }

    /// <summary>The model's own minimum, sought from the start and the best of a sample with a third of the calls.</summary>
    public async Task<int[]> Minimum(RandomStream random)
    {
        var calls = CallsLeft / 3;
        int[][] starts = [grid.Start, .. Enumerable.Range(0, calls / 10).Select(_ => grid.Sample(random))];
        var start = starts.Zip(await At(starts)).MinBy(pair => pair.Second).First;
        return await Spline.Refine(new(grid, start, async node => (await At(node))[0]), 0.1, calls, random);
    }
}
