namespace ExpensiveOptBench.Numerics;

/// <summary>
/// A recommendation for a method that searches by merit. Under a noisy constraint the observation of least merit is nearly
/// always a lucky one from beyond the limit. This smooths each constrained output by a Gaussian process, and picks the best
/// observation that is very probably within the limits.
/// </summary>
/// <param name="task">The run's task.</param>
public sealed class CautiousChoice(SearchTask task)
{
    // The answer is picked as the best of many, so an ordinary 95% would be wrong far more than one time in twenty.
    private const double Confidence = 0.99;
    private const int MostModelled = 320;
    private const int MostLeaders = 2000;

    private readonly bool isNeeded = task.StochasticConstraints.Count > 0 && !task.TopFidelity.IsDeterministic;
    private readonly PriorityQueue<Observation, double> leaders = new();
    private List<Observation> modelled = [];
    private long seen, stride = 1;

    /// <summary>One that has seen the history; null where the runner makes this choice itself.</summary>
    public static CautiousChoice? UnlessProvided(OptimiserContext context)
    {
        var choice = context.HasCautiousDefault ? null : new CautiousChoice(context.Task);
        foreach (var observation in context.History)
        {
            choice?.Add(observation);
        }

        return choice;
    }

    /// <summary>Takes in an observation. Failed ones, and those of cheaper fidelities, are ignored.</summary>
    public void Add(Observation observation)
    {
        if (!isNeeded || observation.Failed || observation.Fidelity != task.TopFidelity)
        {
            return;
        }

        leaders.Enqueue(observation, -observation.Merit);
        if (leaders.Count > MostLeaders)
        {
            leaders.Dequeue();
        }

        // The models' data are thinned by time, since keeping the best would favour the lucky ones.
        if (seen++ % stride == 0)
        {
            modelled.Add(observation);
        }

        if (modelled.Count > MostModelled)
        {
            (modelled, stride) = ([.. modelled.Where((_, i) => i % 2 == 0)], 2 * stride);
        }
    }

    /// <summary>
    /// The observed point of least objective that is 99% sure to be feasible, or else the one most likely to be. Null if no
    /// constraint is noisy or nothing has been observed, which as a recommendation stands for the best observation.
    /// </summary>
    public Point? Choose() => Choose(_ => true);

    /// <summary>The same among the observed points that are <paramref name="eligible"/>; null if none is.</summary>
    public Point? Choose(Func<Point, bool> eligible)
    {
        if (modelled.Count == 0)
        {
            return null;
        }

        var map = new FeatureMap(task.Space.Indexed);
        var models = task.StochasticConstraints.Select(constraint => ExcessOver(constraint, map)).ToList();
        double LogChance(Point point) => models.Select(model => model.Predict(map.Encode(task.Space.ToIndices(point))))
            .Sum(excess => Normal.LogCdf(-excess.Mean / excess.StandardDeviation));
        var candidates = modelled.Concat(leaders.UnorderedItems.Select(leader => leader.Element))
            .OrderBy(observation => observation.Objective).Select(observation => observation.Point).Distinct()
            .Where(eligible).ToList();
        return candidates.Find(point => LogChance(point) >= PortableMath.Log(Confidence)) ?? candidates.MaxBy(LogChance);
    }

    // Far over a limit, outputs such as waits explode, and would drown the detail near it; so large excesses are compressed.
    private GaussianProcess ExcessOver(StochasticConstraint constraint, FeatureMap map)
    {
        var output = task.IndexOfOutput(constraint.Output);
        var halved = constraint with { Limit = constraint.Limit / 2 };
        var excesses = modelled.ConvertAll(observation => halved.Excess(observation.Outputs[output] / 2));
        var sizes = excesses.Select(Math.Abs).Where(size => size > 0).DefaultIfEmpty(1).Order().ToList();
        var process = new GaussianProcess(map.Dimension);
        foreach (var (observation, excess) in modelled.Zip(excesses))
        {
            var u = Math.Clamp(excess / sizes[sizes.Count / 2], -1e100, 1e100);
            process.Add(map.Encode(task.Space.ToIndices(observation.Point)), u > 1 ? 1 + PortableMath.Log(u) : u);
        }

        process.Fit();
        return process;
    }
}
