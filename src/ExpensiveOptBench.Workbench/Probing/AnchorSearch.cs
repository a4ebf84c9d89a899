using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Assessing;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Workbench.Probing;

/// <param name="Seeds">Fix the random numbers.</param>
/// <param name="Evaluations">Replications for the cross-entropy search.</param>
/// <param name="Workers">How many simulations go on at once.</param>
internal sealed record AnchorSettings(Seeds Seeds, int Evaluations, int Workers)
{
    /// <summary>Of the best point, or of each point of a threshold's grid; null for 1000 or 100.</summary>
    public int? Replications { get; init; }

    /// <summary>Good points found elsewhere.</summary>
    public IReadOnlyList<Point> Known { get; init; } = [];
}

/// <summary>
/// Makes a problem's frozen anchors with far more simulation than an entrant gets. The best point comes from a cross-entropy
/// search, a compass search from its answer, and a race among the leaders. It is then valued on fresh random numbers, so that
/// having been chosen does not flatter it.
/// </summary>
internal sealed class AnchorSearch(ParallelProbe probe, RandomStream random, Action<string> report)
{
    private const int Generations = 50;
    private const int Leaders = 32;

    private const int LeastRaceReplications = 8;

    private readonly Space space = probe.Setup.Task.Space;
    private readonly ProblemEntry problem = probe.Setup.Entry;

    public static Anchors Find(ProblemProbe problem, AnchorSettings settings, Action<string> report)
    {
        var key = settings.Seeds.Anchors;
        var replications = settings.Replications ?? (problem.Setup.Entry.Threshold is null ? 1000 : 100);
        using var parallel = new ParallelProbe(problem, key, settings.Workers);
        return new AnchorSearch(parallel, new RandomStream(key).Fork("search"), report)
            .Find(settings.Evaluations, replications, settings.Known);
    }

    /// <param name="evaluations">Replications for the cross-entropy search; the other stages take about as many again.</param>
    /// <param name="replications">Replications of the best point, or of each point of a threshold's grid.</param>
    /// <param name="known">Good points found elsewhere, which join the race.</param>
    private Anchors Find(int evaluations, int replications, IEnumerable<Point> known)
    {
        if (probe.Setup.Task.Threshold is { } threshold)
        {
            report($"Simulating {threshold.Grid.Count} grid points, {replications} times each.");
            return AnchorEstimate.OfRegion(threshold.Target, probe.Estimate(threshold.Grid, replications));
        }

        List<Point> sample = [.. Enumerable.Range(0, Math.Max(20, evaluations / 15)).Select(_ => space.Sample(random))];
        report($"Baseline: {sample.Count} random points.");
        var estimates = probe.Estimate(sample, 3, common: false);
        var baseline = AnchorEstimate.Baseline(problem, estimates)
            ?? throw new InputException(
                "No random point was feasible, so there is no baseline. Narrow the bounds, or state \"anchors\" in the study.");

        report($"Cross-entropy search: {evaluations} evaluations.");
        var elite = CrossEntropy(Rank(sample, estimates), Math.Max(20, evaluations / Generations));
        report("Compass search, and a race among the leaders.");
        List<Point> leaders = [.. elite.Take(Leaders).Concat(known).Append(space.Start).Distinct()];
        leaders.AddRange(Compass(Race(leaders, replications / 4), evaluations));
        var best = space.Canonical(Race([.. leaders.Distinct()], replications));
        var value = probe.Estimate([best], replications)[0].Value ?? baseline;
        return new(baseline, problem.Sign * value < problem.Sign * baseline ? value : baseline) { BestPoint = best };
    }

    private List<Point> CrossEntropy(List<Point> ranked, int population)
    {
        double[]? mean = null,
            spread = null;
        for (var generation = 0; generation < Generations; generation++)
        {
            var elite = ranked.Take(Math.Max(4, population / 10)).Select(space.ToUnit).ToList();
            var moments = Enumerable
                .Range(0, space.Dimension)
                .Select(j => SampleSummary.Of(elite.ConvertAll(unit => unit[j])))
                .ToList();

            // Smoothing keeps noise from shrinking the spread before the mean has arrived.
            mean = [.. moments.Select((m, j) => mean is null ? m.Mean : (0.7 * m.Mean) + (0.3 * mean[j]))];
            spread = [.. moments.Select((m, j) => spread is null ? m.Sd!.Value : (0.4 * m.Sd!.Value) + (0.6 * spread[j]))];
            ranked = Rank([.. Enumerable.Range(0, population).Select(_ => Draw(mean, spread))], 1, common: false);
        }

        return [space.FromUnit(mean), .. ranked.Distinct()];
    }

    private Point Draw(double[] mean, double[] spread) =>
        space.FromUnit([.. mean.Select((centre, j) => centre + (spread[j] * random.NextNormal()))]);

    // The points that it passed through. Moves along two variables at once let it follow a constraint.
    private List<Point> Compass(Point start, int evaluations)
    {
        List<Point> path = [start];
        for (var step = 0.05; step > 1e-9 && evaluations > 0;)
        {
            List<Point> around = [.. Neighbours(path[^1], step).Prepend(path[^1]).Distinct()];
            var best = Rank(around, LeastRaceReplications)[0];
            evaluations -=
                around.Count * (problem.Assessment.Exact || problem.Fidelities[0].Deterministic ? 1 : LeastRaceReplications);
            step /= best == path[^1] ? 2 : 1;
            path.Add(best);
        }

        return path;
    }

    private IEnumerable<Point> Neighbours(Point centre, double step)
    {
        for (var move = 0; move < 6 * space.Dimension; move++)
        {
            var x = space.ToIndices(centre).ToArray();
            Shift(x, move / 2 % space.Dimension, move % 2 == 0 ? step : -step);
            if (move >= 2 * space.Dimension)
            {
                Shift(x, random.NextInt(space.Dimension), random.NextDouble(-step, step));
            }

            yield return space.Canonical(space.ToValues(space.Indexed.Repair(x)));
        }
    }

    private void Shift(double[] x, int j, double step)
    {
        var variable = space.Indexed.Variables[j];
        var moved = variable.FromUnit(variable.ToUnit(x[j]) + step);
        x[j] = variable.IsDiscrete && moved == x[j] ? variable.Nearest(moved + Math.Sign(step)) : moved;
    }

    // Successive halving, on common random numbers.
    private Point Race(List<Point> field, int finalReplications)
    {
        while (field.Count > 1)
        {
            var replications = Math.Max(Math.Min(LeastRaceReplications, finalReplications), 2 * finalReplications / field.Count);
            field = [.. Rank(field, Math.Max(1, replications)).Take((field.Count + 1) / 2)];
        }

        return field[0];
    }

    private List<Point> Rank(List<Point> points, int replications, bool common = true) =>
        Rank(points, probe.Estimate(points, replications, common));

    // Points that meet the stochastic constraints come first, then those that come closest.
    private List<Point> Rank(List<Point> points, Estimate[] estimates) =>
        [
            .. points
                .Zip(estimates)
                .OrderBy(pair => Excess(pair.Second))
                .ThenBy(pair => problem.Sign * pair.Second.Value)
                .Select(pair => pair.First),
        ];

    private double Excess(Estimate estimate) =>
        estimate.Error is not null
            ? double.PositiveInfinity
            : problem.Constraints.Sum(constraint =>
                Math.Max(0, constraint.Excess(estimate.Outputs[problem.IndexOfOutput(constraint.Output)])));
}
