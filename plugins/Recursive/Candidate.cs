using MathNet.Numerics.Statistics;

namespace ExpensiveOptBench.Optimisers.Recursive;

/// <summary>What the replications of a plan say about the limits, from best to worst.</summary>
internal enum Verdict
{
    /// <summary>Shown to be within every limit, with the confidence asked for.</summary>
    Within,

    /// <summary>No mean is over its limit, but one is too near to tell.</summary>
    Unclear,

    Over,

    Failed,
}

/// <summary>A plan and its replications. These are numbered from 0 for every plan, so plans meet common random numbers.</summary>
internal sealed class Candidate(Point point, SearchTask task, Effort effort)
{
    // A plan aimed at exactly the margin would be confirmed only half of the time.
    private const double MarginsToAimWithin = 1.5;

    private readonly List<Observation> observations = [];

    public Point Point => point;

    public int Replications => observations.Count;

    public double Objective => Mean(run => run.Objective, Replications);

    public bool IsNoisy =>
        Successes.DistinctBy(run => run.Objective).Skip(1).Any() || Limits.Any(limit => Values(limit).Distinct().Skip(1).Any());

    public Verdict Verdict => Successes.Any() ? Limits.Select(VerdictOn).DefaultIfEmpty(Verdict.Within).Max() : Verdict.Failed;

    /// <summary>Whether the most replications allowed would show it to be within the limits, if its means held.</summary>
    public bool IsPromising => Limits.All(limit => Mean(limit) + FinalMargin(limit) <= limit.Limit);

    private IReadOnlyList<StochasticConstraint> Limits => task.StochasticConstraints;

    private IEnumerable<Observation> Successes => observations.Where(run => !run.Failed);

    // How far the mean nearest to its limit is over it, as a share of the limit; negative if all are within.
    private double Excess => Limits.Max(limit => (Mean(limit) - limit.Limit) / (limit.Limit == 0 ? 1 : Math.Abs(limit.Limit)));

    public void Add(IEnumerable<Observation> replications) => observations.AddRange(replications);

    public double Mean(StochasticConstraint limit) => Values(limit).Mean();

    /// <summary>The mean that a plan as noisy as this one should have, to be confirmed within the limit.</summary>
    public double Aim(StochasticConstraint limit) => limit.Limit - (MarginsToAimWithin * FinalMargin(limit));

    /// <summary>Whether its objective is lower, over the replications that both have.</summary>
    public bool IsCheaperThan(Candidate other) => IsLowerThan(other, run => run.Objective);

    /// <summary>Whether its objective with penalties for the limits is lower, over the replications that both have.</summary>
    public bool HasLowerMeritThan(Candidate other) => IsLowerThan(other, run => run.Merit);

    /// <summary>Whether it is the better recommendation: the cheaper if both are within the limits, or else the safer.</summary>
    public bool Beats(Candidate other) => Verdict != other.Verdict ? Verdict < other.Verdict : Verdict switch
    {
        Verdict.Within => IsCheaperThan(other),
        Verdict.Failed => false,
        _ => Excess < other.Excess,
    };

    /// <summary>The point on the way to a riskier plan at which, by linear interpolation, a mean first reaches its aim.</summary>
    public Point Towards(Candidate riskier)
    {
        var share = Limits.Where(limit => riskier.Mean(limit) > Mean(limit))
            .Select(limit => Math.Clamp((Aim(limit) - Mean(limit)) / (riskier.Mean(limit) - Mean(limit)), 0, 1))
            .DefaultIfEmpty()
            .Min();
        return task.Space.Repair([.. Point.Zip(riskier.Point, (from, to) => from + (share * (to - from)))]);
    }

    private bool IsLowerThan(Candidate other, Func<Observation, double> response)
    {
        var shared = Math.Min(Replications, other.Replications);
        return Mean(response, shared) < other.Mean(response, shared);
    }

    private double Mean(Func<Observation, double> response, int count) =>
        observations.Take(count).Where(run => !run.Failed).Select(response).DefaultIfEmpty(double.PositiveInfinity).Mean();

    private IEnumerable<double> Values(StochasticConstraint limit)
    {
        var output = task.IndexOfOutput(limit.Output);
        return Successes.Select(run => run.Outputs[output]);
    }

    private double FinalMargin(StochasticConstraint limit) => effort.Margin(Values(limit).StandardDeviation(), effort.Most);

    private Verdict VerdictOn(StochasticConstraint limit)
    {
        var (over, margin) = (Mean(limit) - limit.Limit, effort.Margin(Values(limit).StandardDeviation(), Successes.Count()));
        return over <= -margin ? Verdict.Within : over > 0 ? Verdict.Over : Verdict.Unclear;
    }
}
