using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

internal record MultiFidelityOptions
{
    [Description("Points of the first design, at the cheapest fidelity. By default ten per variable, but at most 100.")]
    [Range(2, 10_000)]
    public int? InitialPoints { get; init; }

    [Description("The most evaluations below the top fidelity after the first design. They are spread evenly over the budget.")]
    [Range(0, 1_000_000)]
    public int CheapEvaluations { get; init; } = 200;
}

/// <summary>A point, and a level at which it could be simulated next.</summary>
/// <param name="Here">The posterior at that level.</param>
/// <param name="Top">The posterior at the top level.</param>
/// <param name="Covariance">The posterior covariance of the two.</param>
internal sealed record Probe(Point Point, Fidelity Fidelity, Belief Here, Belief Top, double Covariance);

/// <summary>What a method chooses from.</summary>
/// <param name="Incumbent">The top level's posterior at the best evaluated point.</param>
/// <param name="Landscape">Computes the top level's posterior at every point screened, and at the best evaluated ones.</param>
internal sealed record Situation(JointProcess Process, Belief Incumbent, List<Probe> Probes, Func<Prediction[]> Landscape);

/// <summary>The loop that multi-fidelity Bayesian methods share. They differ in how they choose among probes.</summary>
internal abstract class MultiFidelitySearch : LoopOptimiser
{
    private const int Shortlist = 10;
    private const int LeastDesign = 3;
    private const decimal DesignShare = 0.15m;

    private readonly MultiFidelityOptions options;
    private readonly List<Fidelity> levels;
    private readonly FeatureMap map;
    private readonly MultiFidelityModel model;
    private readonly HashSet<(Point, Fidelity)> known = [];
    private int cheapSoFar;

    protected MultiFidelitySearch(OptimiserContext context, MultiFidelityOptions options)
        : base(context)
    {
        (this.options, levels, map) = (options, [.. context.Task.Fidelities.Reverse()], new(Space));
        model = new(map.Dimension, levels);
    }

    private int Top => levels.Count - 1;

    /// <summary>One or more of the probes, which are never empty.</summary>
    protected abstract IEnumerable<Probe> Choose(Situation situation);

    protected sealed override async Task Search()
    {
        Context.History.OrderBy(observation => observation.Merit).ToList().ForEach(Learn);
        if (!levels.TrueForAll(level => Context.History.Count(one => one.Fidelity == level && !one.Failed) >= LeastDesign))
        {
            await Design();
        }

        while (!model.HasData)
        {
            await Evaluate(Space.Sample(Random));
        }

        var search = new AcquisitionSearch(map, Random);
        while (true)
        {
            model.Update(map.Encode(Recommendation ?? Space.Start));
            var situation = Survey(search, model.Process!);
            Request[] batch = situation.Probes.Count == 0
                ? [new(Space.Sample(Random))]
                : [.. Choose(situation).Select(probe => new Request(probe.Point) { Fidelity = probe.Fidelity })];
            foreach (var observation in await Evaluate(batch))
            {
                cheapSoFar += observation.Fidelity == levels[Top] ? 0 : 1;
                Learn(observation);
            }
        }
    }

    // Nested: each dearer level takes the best point of the level below, and a few of its others.
    private async Task Design()
    {
        var size = Top == 0 ? options.InitialPoints ?? 10 : options.InitialPoints ?? Math.Min(10 * Space.Dimension, 100);
        IEnumerable<Point> points = LatinHypercube.Sample(Space, Affordable(size, levels[0]), Random);
        foreach (var fidelity in levels.TakeWhile(fidelity => fidelity.Cost <= Remaining))
        {
            var chosen = points.Distinct().Take(Affordable(size, fidelity));
            var observations = await Evaluate([.. chosen.Select(point => new Request(point) { Fidelity = fidelity })]);
            var ranked = observations.OrderBy(observation => observation.Merit).ToList();
            ranked.ForEach(Learn);
            Recommendation = ranked[0].Failed ? Recommendation : ranked[0].Point;
            points = observations.Select(observation => observation.Point).Prepend(ranked[0].Point);
            size = Math.Clamp(Space.Dimension + 2, 4, 10);
        }
    }

    private int Affordable(int count, Fidelity fidelity) =>
        count * fidelity.Cost <= DesignShare * Context.Task.Budget
            ? count
            : Math.Min(count, Math.Max((int)(DesignShare * Context.Task.Budget / fidelity.Cost), LeastDesign));

    private void Learn(Observation observation)
    {
        model.Add(levels.IndexOf(observation.Fidelity), new(observation.Point, map.Encode(observation.Point), observation.Merit));
        if (observation.Fidelity.IsDeterministic)
        {
            known.Add((observation.Point, observation.Fidelity));
        }
    }

    // Both criteria are large only where the top level may improve, so its expected improvement draws up the shortlist.
    private Situation Survey(AcquisitionSearch search, JointProcess process)
    {
        var leaders = model.Leaders(4).Select(sample => (sample.Point, Belief: process.Believe(Top, sample.Features))).ToList();
        var incumbent = leaders.MinBy(leader => leader.Belief.Mean + Math.Sqrt(leader.Belief.Variance));
        Recommendation = incumbent.Point;
        var ranked = search.Rank(new(map.Dimension, new(process, incumbent.Belief.Mean), []), incumbent.Point);
        var probes = new List<Probe>();
        foreach (var point in ranked.Select(candidate => candidate.Point).Where(point => OpenLevels(point).Any()).Take(Shortlist))
        {
            var top = process.Believe(Top, map.Encode(point));
            foreach (var level in OpenLevels(point))
            {
                var here = level == Top ? top : process.Believe(level, top.Features);
                probes.Add(new(point, levels[level], here, top, level == Top ? top.Variance : process.Covariance(here, top)));
            }
        }

        return new(process, incumbent.Belief, probes, () =>
        [
            .. ranked.Select(candidate => process.Believe(Top, map.Encode(candidate.Point)))
                .Concat(leaders.Select(leader => leader.Belief))
                .Select(belief => new Prediction(belief.Mean, Math.Sqrt(belief.Variance))),
        ]);
    }

    // By cost alone a level at 0.001 would be chosen thousands of times, and each choice takes the optimiser's time.
    private IEnumerable<int> OpenLevels(Point point)
    {
        var progress = Math.Min((Context.Task.Budget - Remaining + 1) / Context.Task.Budget, 1);
        var first = cheapSoFar < options.CheapEvaluations * progress ? 0 : Top;
        return Enumerable.Range(first, levels.Count - first)
            .Where(level => levels[level].Cost <= Remaining && !known.Contains((point, levels[level])));
    }
}
