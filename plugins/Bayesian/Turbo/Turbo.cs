using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>Trust-region Bayesian optimisation (Eriksson, Pearce, Gardner, Turner and Poloczek 2019).</summary>
[Optimiser("turbo", "1.0", "TuRBO: Thompson sampling from local Gaussian processes, in trust regions that restart.",
    UsesHistory = true)]
internal sealed class Turbo : PointwiseOptimiser, IParallelOptimiser
{
    private readonly TurboOptions options;
    private readonly ThompsonSearch search;
    private readonly CautiousChoice? choice;
    private readonly TrustRegion[] regions;
    private readonly List<(Point Point, TrustRegion Region, bool IsStep)> asked = [];
    private Estimate? bestOfClosed;

    public Turbo(OptimiserContext context, TurboOptions options)
        : base(context)
    {
        (this.options, choice) = (options, CautiousChoice.UnlessProvided(context));
        search = new(Map, options.Candidates ?? Math.Min(100 * Space.Dimension, 1000), Random);
        var history = context.TopHistory.ToList();
        regions = [.. Enumerable.Range(0, options.Regions).Select(i => NewRegion(earlier: i == 0 ? history.Count : 0))];
        history.ForEach(Learn);
    }

    bool IParallelOptimiser.AsksAhead => options.BatchSize == 1;

    IReadOnlyList<Request> IOptimiser.Ask()
    {
        List<Request> batch = [];
        while (batch.Count < options.BatchSize)
        {
            batch.AddRange(AskAhead(batch));
        }

        return batch;
    }

    public override Point? Recommend()
    {
        if (IsExact || Context.Task.StochasticConstraints.Count > 0)
        {
            return choice?.Choose();
        }

        // A young region's model may still take luck for merit, so it waits its turn behind one that has run its course.
        var estimates = regions.Where(region => bestOfClosed is null || region.HasNarrowed).Select(region => region.Best);
        return Safest([bestOfClosed, .. estimates])?.Point;
    }

    protected override Point Propose(IReadOnlyList<Point> pending)
    {
        var (point, region, isStep) = Next(pending);
        asked.Add((Space.Canonical(point), region, isStep));
        return point;
    }

    // The history, and any point that the base class put in place of a proposal, go to the first region.
    protected override void Observe(Observation observation)
    {
        var point = Space.Canonical(observation.Point);
        var at = asked.FindIndex(one => one.Point == point);
        var (_, region, isStep) = at < 0 ? (point, regions[0], false) : asked[at];
        if (at >= 0)
        {
            asked.RemoveAt(at);
        }

        region.Add(point, observation.Merit, isStep);
        if (Told > 0)
        {
            choice?.Add(observation);
        }
    }

    protected override void Review()
    {
        for (var i = 0; i < regions.Length; i++)
        {
            regions[i].Update();
            if (regions[i].HasCollapsed)
            {
                Restart(i);
            }
        }
    }

    private static Estimate? Safest(IEnumerable<Estimate?> estimates) => estimates.OfType<Estimate>().MinBy(one => one.Bound);

    private (Point Point, TrustRegion Region, bool IsStep) Next(IReadOnlyList<Point> pending)
    {
        foreach (var region in regions)
        {
            while (region.Design.TryDequeue(out var planned))
            {
                if (IsNew(planned, pending))
                {
                    return (planned, region, false);
                }
            }
        }

        // Each region offers the least of its own posterior sample, and the lowest offer wins.
        var best = (Offer: (Candidate?)null, Region: regions[0]);
        for (var i = 0; i < regions.Length; i++)
        {
            regions[i].Update();
            if (!regions[i].IsReady)
            {
                best.Region = best.Offer is null ? regions[i] : best.Region;
            }
            else if (search.Least(regions[i], point => IsNew(point, pending)) is not { } offer)
            {
                // On a lattice a region can run out of new points before it has collapsed.
                Restart(i);
                best.Region = best.Offer is null ? regions[i] : best.Region;
            }
            else if (best.Offer is null || offer.Loss < best.Offer.Loss)
            {
                best = (offer, regions[i]);
            }
        }

        return (best.Offer?.Point ?? Space.Sample(Random), best.Region, best.Offer is not null);
    }

    private void Restart(int index)
    {
        bestOfClosed = Safest([bestOfClosed, regions[index].Best]);
        regions[index] = NewRegion(earlier: 0);
    }

    private TrustRegion NewRegion(int earlier)
    {
        var affordable = (int)Math.Clamp(Context.Task.Budget / (2 * options.Regions), 2, 1_000_000);
        var size = options.InitialPoints ?? Math.Clamp(2 * Space.Dimension, 2, affordable);
        var design = LatinHypercube.Sample(Space, (int)Math.Clamp(size - earlier, 0, Context.Task.Budget), Random);
        var side = new SideLength(patience: Math.Max(options.Regions == 1 ? 4 : 5, Space.Dimension));
        return new(Map, IsExact, side, design, awaited: (Math.Min(size, earlier + design.Length) + 1) / 2);
    }
}
