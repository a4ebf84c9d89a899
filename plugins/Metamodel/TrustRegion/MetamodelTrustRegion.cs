using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Metamodel;

internal sealed record MetamodelTrustRegionOptions
{
    [Description("The first radius of the trust region, as a share of the diagonal of the box.")]
    [Range(1e-6, 1)]
    public double Radius { get; init; } = 0.3;

    [Description("The most evaluations of the cheap model in one minimisation of the metamodel.")]
    [Range(1, 100_000)]
    public int CheapEvaluations { get; init; } = 100;
}

/// <summary>A trust-region method on a metamodel that corrects the cheapest fidelity (Chong and Osorio 2018).</summary>
[Optimiser("metamodel-tr", "1.1", "Trust region on the cheap model plus a quadratic correction.",
    Needs = Needs.LowFidelity, UsesHistory = true)]
internal sealed class MetamodelTrustRegion(OptimiserContext context, MetamodelTrustRegionOptions options) : LoopOptimiser(context)
{
    private const double AcceptedRatio = 1e-3;
    private const double SettledChange = 0.1;
    private const int RejectionsToShrink = 10;
    private const int StartingPoints = 10;
    private const int IterateReplications = 3;

    // These bound the time and memory of a step.
    private const int MostFitted = 500;
    private const int MostCached = 4096;

    private readonly FeatureMap map = new(context.Space);
    private readonly Fidelity cheap = context.Task.Fidelities[^1];
    private readonly Dictionary<Point, Site> cache = [];
    private readonly Queue<(Site Site, double Value)> history = [];
    private Standardisation units;
    private double radius = options.Radius;

    // A subproblem may cost half as much as a simulation.
    private int Allowance =>
        options.CheapEvaluations * cheap.Cost <= 0.5m ? options.CheapEvaluations : (int)Math.Ceiling(0.5m / cheap.Cost);

    protected override async Task Search()
    {
        var iterate = Context.TopHistory.Any(one => !one.Failed) ? await Resume() : await Start();
        var model = Fit(iterate);
        for (var rejections = 0; ;)
        {
            var trial = await MinimiseInRegion(model, iterate);
            var predicted = model.Predict(iterate) - model.Predict(trial);
            if (predicted > 0 && await Beats(trial, iterate, AcceptedRatio * predicted * units.Scale))
            {
                (iterate, Recommendation, rejections, radius) = (trial, trial.Point, 0, Math.Min(1.2 * radius, 1));
            }
            else if (++rejections % RejectionsToShrink == 0)
            {
                radius *= 0.9;
            }

            (var earlier, model) = (model, Fit(iterate));
            if (!(predicted > 0) || model.ChangeSince(earlier) < SettledChange)
            {
                var probe = await Locate(Space.Sample(Random));
                iterate = await Beats(probe, iterate, 0) ? probe : iterate;
                (model, Recommendation) = (Fit(iterate), iterate.Point);
            }
        }
    }

    // The best of a few points by the cheap model, whose spread also sets the units of the regression.
    private async Task<Site> Start()
    {
        var design = new List<Site>();
        foreach (var point in LatinHypercube.Sample(Space, Math.Min(StartingPoints, Allowance + 1), Random).Prepend(Space.Start))
        {
            design.Add(await Locate(point));
        }

        var start = design.MinBy(site => site.Cheap)!;
        (units, Recommendation) = (Standardisation.Of([.. design.Select(site => site.Cheap)]), start.Point);
        await Simulate(start);
        return start;
    }

    // The regression needs the cheap model at each point that it learns from, so it takes those nearest to the best.
    private async Task<Site> Resume()
    {
        var start = await Locate(Recommendation = Space.Start);
        var nearest = Context.TopHistory.GroupBy(one => one.Point, one => one.Merit)
            .OrderBy(site => Distance(map.Encode(site.Key), start.Features))
            .Take(Math.Min(MostFitted, StartingPoints + Allowance));
        List<Site> sites = [start];
        foreach (var merits in nearest)
        {
            sites.Add(await Locate(merits.Key));
            merits.ToList().ForEach(merit => Learn(sites[^1], merit));
        }

        units = Standardisation.Of([.. sites.Select(site => site.Cheap)]);
        return start;
    }

    // The cheap model has no gradient, so this is a (1+1) evolution strategy, whose step grows when it succeeds.
    private async Task<Site> MinimiseInRegion(PhysicalMetamodel model, Site centre)
    {
        var (best, least, step) = (centre, model.Predict(centre), radius * PortableMath.Pow(0.1, Random.NextDouble()));
        for (var i = 0; i < Allowance; i++)
        {
            var point = map.Perturb(best.Point, step, PortableMath.Pow(Space.Dimension, -Random.NextDouble()), Random);
            var site = IsInRegion(point, centre) ? await Locate(point) : best;
            var value = model.Predict(site);
            (best, least, step) = value < least ? (site, value, Math.Min(1.5 * step, 1)) : (best, least, 0.93 * step);
        }

        return best;
    }

    // However small the region is, one discrete variable may change.
    private bool IsInRegion(Point point, Site centre) =>
        Distance(map.Encode(point), centre.Features) <= radius
        || Space.Variables.Where((_, j) => point[j] != centre.Point[j]).ToList() is [{ IsDiscrete: true }];

    private double Distance(double[] a, double[] b) => Math.Sqrt(Vectors.SquaredDistance(a, b) / Math.Max(map.Dimension, 1));

    // Under noise an iterate was accepted partly by luck, so its first few wins each cost it another replication.
    private async Task<bool> Beats(Site trial, Site iterate, double decrease)
    {
        await Simulate(trial);
        bool IsBetter() => trial.Simulated.Count > 0
            && (iterate.Simulated.Count == 0 || iterate.Simulated.Mean - trial.Simulated.Mean > decrease);
        if (!IsBetter() && !Context.Task.TopFidelity.IsDeterministic && iterate.Simulated.Count < IterateReplications)
        {
            await Simulate(iterate);
        }

        return IsBetter();
    }

    // The published weights measure distance in the problem's own units; here a weight halves at a thirtieth of the diagonal.
    private PhysicalMetamodel Fit(Site centre) => new(map.Dimension, units,
        [.. history.Select(entry => (entry.Site, entry.Value, 1 / (1 + (30 * Distance(entry.Site.Features, centre.Features)))))]);

    // A noisy cheap model is held to one replication number, which makes it a fixed function.
    private async Task<Site> Locate(Point point)
    {
        if (!cache.TryGetValue(point, out var site))
        {
            var observations = await Evaluate(new Request(point) { Fidelity = cheap, FirstReplication = 0 });
            if (cache.Count == MostCached)
            {
                cache.Clear();
            }

            cache[point] = site = new(point, map.Encode(point), observations[0].Merit);
        }

        return site;
    }

    private async Task Simulate(Site site) => Learn(site, (await Evaluate(site.Point)).Merit);

    private void Learn(Site site, double value)
    {
        if (!double.IsFinite(value))
        {
            return;
        }

        site.Simulated.Add(value);
        if (double.IsFinite(site.Cheap))
        {
            history.Enqueue((site, value));
        }

        if (history.Count > MostFitted)
        {
            history.Dequeue();
        }
    }
}
