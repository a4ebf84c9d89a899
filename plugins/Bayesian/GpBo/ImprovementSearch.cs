using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>
/// Feasible log expected improvement, with one process for the objective, one for each stochastic constraint and, once an
/// evaluation has failed, one for failure.
/// </summary>
internal sealed class ImprovementSearch : LoopOptimiser
{
    // The incumbent is picked as the cheapest of many, so an ordinary 95% would be wrong far more than one time in twenty.
    private const double Confidence = 0.99;

    private readonly int initialPoints;
    private readonly decimal wholeBudget;
    private readonly FeatureMap map;
    private readonly OutputModel objective, failure;
    private readonly List<(OutputModel Model, int Output, double Limit)> constraints = [];
    private readonly HashSet<Point> known = [];
    private bool hasFailed;

    public ImprovementSearch(OptimiserContext context, int initialPoints)
        : base(context)
    {
        var earlier = context.TopHistory.Count();
        (this.initialPoints, wholeBudget, map) = (initialPoints - earlier, context.Task.Budget + earlier, new(Space));
        (objective, failure) = (NewModel(), new(map.Dimension, isExact: false));
        foreach (var constraint in context.Task.StochasticConstraints)
        {
            constraints.Add((NewModel(), context.Task.IndexOfOutput(constraint.Output), constraint.Limit));
        }
    }

    private bool IsExact => Context.Task.TopFidelity.IsDeterministic;

    // Plain expected improvement chases gains far smaller than the noise, in steps too short to show a slope. Asking for a gain
    // that stands out of the noise lengthens the steps; the demand fades as the budget ends.
    private double Margin =>
        4 * objective.Process.NoiseStandardDeviation * PortableMath.Pow((double)(Remaining / wholeBudget), 0.25);

    protected override async Task Search()
    {
        Context.TopHistory.ToList().ForEach(Observe);
        var design = initialPoints > 0 ? LatinHypercube.Sample(Space, (int)Math.Clamp(Remaining, 1, initialPoints), Random) : [];
        foreach (var point in design)
        {
            await Evaluate(point);
        }

        while (objective.Samples.Count == 0)
        {
            await Evaluate(Space.Sample(Random));
        }

        var search = new AcquisitionSearch(map, Random);
        while (true)
        {
            UpdateModels();
            var (incumbent, level) = Incumbent();
            Recommendation = incumbent;
            var improvement = level is { } best ? new Target(objective, best - Margin) : null;
            var acquisition = new LogImprovement(map.Dimension, improvement, Limits());
            var next = search.Rank(acquisition, incumbent).Find(candidate => !known.Contains(candidate.Point));
            await Evaluate(next?.Point ?? Space.Sample(Random));
        }
    }

    protected override void Observe(Observation observation)
    {
        var sample = new Sample(observation.Point, map.Encode(observation.Point), observation.Objective);
        var isUsable = !observation.Failed && constraints.TrueForAll(c => double.IsFinite(observation.Outputs[c.Output]));
        failure.Add(sample with { Value = isUsable ? 0 : 1 });
        hasFailed |= !isUsable;
        if (IsExact)
        {
            known.Add(observation.Point);
        }

        if (isUsable)
        {
            objective.Add(sample);
            constraints.ForEach(c => c.Model.Add(sample with { Value = observation.Outputs[c.Output] }));
        }
    }

    private OutputModel NewModel() => new(map.Dimension, IsExact);

    private void UpdateModels()
    {
        var focus = map.Encode(Recommendation ?? objective.Samples.MinBy(sample => sample.Value)!.Point);
        objective.Update(focus);
        constraints.ForEach(constraint => constraint.Model.Update(focus));
        if (hasFailed)
        {
            failure.Update(focus);
        }
    }

    private List<Target> Limits()
    {
        // Without the discount for noise it would sample the same doubtful points on the boundary again and again.
        var limits = constraints.ConvertAll(c =>
            new Target(c.Model, c.Model.LevelOf(c.Limit), c.Model.Process.NoiseStandardDeviation));
        return hasFailed ? [.. limits, new(failure, (failure.Warp.Apply(0) + failure.Warp.Apply(1)) / 2)] : limits;
    }

    // The evaluated point of least posterior mean that is very probably feasible, and that mean. Failing that, the point most
    // likely to be feasible, and no level to improve on.
    private (Point Point, double? Level) Incumbent()
    {
        var samples = objective.Samples;
        var (levels, order) = (new double[samples.Count], new int[samples.Count]);
        for (var i = 0; i < levels.Length; i++)
        {
            (levels[i], order[i]) = (IsExact ? objective.Warp.Apply(samples[i].Value) : objective.Process.FittedValue(i), i);
        }

        Array.Sort(levels, order);
        var safest = (Point: samples[order[0]].Point, LogChance: double.NegativeInfinity);
        var chances = new Dictionary<Point, double>();
        for (var rank = 0; rank < order.Length; rank++)
        {
            var sample = samples[order[rank]];
            if (!chances.TryGetValue(sample.Point, out var logChance))
            {
                chances[sample.Point] = logChance = LogChanceFeasible(sample);
            }

            if (logChance >= PortableMath.Log(Confidence))
            {
                return (sample.Point, levels[rank]);
            }

            safest = logChance > safest.LogChance ? (sample.Point, logChance) : safest;
        }

        return (safest.Point, null);
    }

    // A value known exactly needs no model. If it is over the limit, the excess ranks the point among others that are.
    private double LogChanceFeasible(Sample sample)
    {
        var sum = 0.0;
        foreach (var (model, _, limit) in constraints)
        {
            if (IsExact && model.Samples.Find(other => other.Features == sample.Features) is { } exact)
            {
                sum += exact.Value <= limit ? 0 : -1 - model.Warp.Apply(exact.Value) + model.Warp.Apply(limit);
                continue;
            }

            var (mean, deviation) = model.Process.Predict(sample.Features);
            sum += Normal.LogCdf((model.LevelOf(limit) - mean) / deviation);
        }

        return sum;
    }
}
