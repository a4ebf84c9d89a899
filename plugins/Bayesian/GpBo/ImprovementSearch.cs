using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>
/// Feasible log expected improvement, with one process for the objective, one for each stochastic constraint and, once an
/// evaluation has failed, one for failure. Under noise each step stays within the <see cref="Reach"/> of the incumbent.
/// </summary>
internal sealed class ImprovementSearch : PointwiseOptimiser
{
    // The incumbent is picked as the cheapest of many, so an ordinary 95% would be wrong far more than one time in twenty.
    private const double Confidence = 0.99;

    private readonly int initialPoints, earlier;
    private readonly Queue<Point> design;
    private readonly AcquisitionSearch search;
    private readonly OutputModel objective, failure;
    private readonly Reach reach = new();
    private readonly List<(OutputModel Model, int Output, double Limit)> constraints = [];
    private (Point Point, double? Level)? incumbent;
    private bool hasFailed;
    private int failuresInARow;

    public ImprovementSearch(OptimiserContext context, int initialPoints)
        : base(context)
    {
        (earlier, search) = (context.TopHistory.Count(), new(Map, Random));
        (objective, failure) = (NewModel(), new(Map.Dimension, isExact: false));
        foreach (var constraint in context.Task.StochasticConstraints)
        {
            constraints.Add((NewModel(), context.Task.IndexOfOutput(constraint.Output), constraint.Limit));
        }

        context.TopHistory.ToList().ForEach(Learn);
        var size = initialPoints > earlier ? (int)Math.Clamp(context.Task.Budget, 1, initialPoints - earlier) : 0;
        design = new(size > 0 ? LatinHypercube.Sample(Space, size, Random) : []);
        this.initialPoints = earlier + size;
    }

    private bool CanModel => design.Count == 0 && objective.Samples.Count > 0 && 2 * (earlier + Told) >= initialPoints;

    public override Point? Recommend() => incumbent?.Point;

    protected override Point Propose(IReadOnlyList<Point> pending)
    {
        if (!CanModel)
        {
            return design.TryDequeue(out var planned) ? planned : Space.Sample(Random);
        }

        var (centre, level) = incumbent ??= Incumbent();
        Believe(pending);
        level = pending.Select(BelievedLevel).Append(level).Min();
        var improvement = level is { } best ? new Target(objective, best - Margin(pending.Count)) : null;
        var box = IsExact || level is null ? null : new Box(Map, centre, reach.Share(ShareLeft(pending.Count)));
        var candidates = search.Rank(new LogImprovement(Map.Dimension, improvement, Limits()), centre, box);
        Believe([]);
        return candidates.Find(candidate => IsNew(candidate.Point, pending) && !IsLikelyToFailAgain(candidate.Point))?.Point
            ?? Space.Sample(Random);
    }

    protected override void Review() => incumbent = CanModel ? Incumbent() : null;

    protected override void Observe(Observation observation)
    {
        var sample = new Sample(observation.Point, Map.Encode(observation.Point), observation.Objective);
        var isUsable = !observation.Failed && constraints.TrueForAll(c => double.IsFinite(observation.Outputs[c.Output]));
        failure.Add(sample with { Value = isUsable ? 0 : 1 });
        hasFailed |= !isUsable;
        failuresInARow = isUsable ? 0 : failuresInARow + 1;
        if (isUsable)
        {
            if (!IsExact && incumbent is { Level: { } level } && sample.Point != incumbent.Value.Point)
            {
                reach.Adapt(objective.Warp.Apply(sample.Value) - level, objective.Process.NoiseStandardDeviation);
            }

            objective.Add(sample);
            constraints.ForEach(c => c.Model.Add(sample with { Value = observation.Outputs[c.Output] }));
        }
    }

    // A few failures among many successes pass for noise in their model, and the gain expected beyond them then keeps winning.
    private bool IsLikelyToFailAgain(Point point) => failuresInARow >= 3 && Map.Encode(point) is var features
        && failure.Samples.MinBy(sample => Vectors.SquaredDistance(sample.Features, features))!.Value > 0;

    private OutputModel NewModel() => new(Map.Dimension, IsExact);

    // Plain expected improvement chases gains far smaller than the noise, in steps too short to show a slope. Asking for a gain
    // that stands out of the noise lengthens the steps; the demand fades as the budget ends.
    private double Margin(int pending) =>
        4 * objective.Process.NoiseStandardDeviation * PortableMath.Pow(ShareLeft(pending), 0.25);

    private double ShareLeft(int pending) =>
        (double)(Math.Max(Context.Task.Budget - Told - pending, 0) / (Context.Task.Budget + earlier));

    // The kriging believer: each pending point is taken to give what the models predict, so little is left to gain near it.
    private void Believe(IReadOnlyList<Point> pending)
    {
        foreach (var model in constraints.Select(constraint => constraint.Model).Append(objective))
        {
            model.Process.SetPending(pending.Select(Map.Encode));
        }
    }

    // What a pending point would leave to improve on; null if it would not become an incumbent.
    private double? BelievedLevel(Point point) =>
        new Sample(point, Map.Encode(point), 0) is var sample && LogChanceFeasible(sample) >= PortableMath.Log(Confidence)
            ? objective.Process.Predict(sample.Features).Mean
            : null;

    private void UpdateModels()
    {
        var focus = Map.Encode(incumbent?.Point ?? objective.Samples.MinBy(sample => sample.Value)!.Point);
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
        UpdateModels();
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
