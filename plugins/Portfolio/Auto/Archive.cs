using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>All sites of a search, whichever method chose them, so that each method learns from the others.</summary>
internal sealed class Archive
{
    // Each step looks through the sites, so a long search keeps only the best and the latest.
    private const int Capacity = 1500;

    private readonly Slots slots;
    private readonly HashSet<Point> onPath = [];

    /// <param name="context">The run.</param>
    /// <param name="slots">Where to simulate.</param>
    /// <param name="earlier">Top-fidelity observations from before the search.</param>
    public Archive(OptimiserContext context, Slots slots, IReadOnlyList<Observation> earlier)
    {
        (this.slots, Map, Random, Budget) = (slots, new(context.Space), context.Random, slots.Remaining);
        Path = new(earlier.Select(one => one.Replication + 1).DefaultIfEmpty().Max(), 1);
        foreach (var results in earlier.Where(one => Space.IsFeasible(one.Point.Span)).GroupBy(one => Space.Canonical(one.Point)))
        {
            var site = new Site(results.Key, Map.Encode(results.Key), new(results.Min(one => one.Replication), results.Count()));
            results.ToList().ForEach(site.Add);
            Sites.Add(site);
            Rank(site);
        }

        // The best come last, where methods look for the latest.
        Sites = [.. Sites.OrderByDescending(site => site.Value)];
        onPath.UnionWith(context.Task.TopFidelity.IsDeterministic ? Sites.Select(site => site.Point) : []);
        Forget();
    }

    public FeatureMap Map { get; }

    public Space Space => Map.Space;

    public int Dimension => Map.Dimension;

    public RandomStream Random { get; }

    /// <summary>What the search had to spend when it began.</summary>
    public decimal Budget { get; }

    public double ShareLeft => Budget > 0 ? (double)(slots.Remaining / Budget) : 0;

    /// <summary>Oldest first. The latest may be pending.</summary>
    public List<Site> Sites { get; private set; } = [];

    /// <summary>The site of least value; null until one has succeeded.</summary>
    public Site? Best { get; private set; }

    /// <summary>The replications on which points are now simulated.</summary>
    public SamplePath Path { get; private set; }

    /// <summary>How many points have been simulated on that path.</summary>
    public int PathLength => onPath.Count;

    /// <summary>Whether simulating the point on the present path could tell anything.</summary>
    public bool IsNew(Point point) => !onPath.Contains(Space.Canonical(point));

    /// <summary>Whether the point is new, and the nearest site to it did not fail.</summary>
    public bool IsWorthTrying(Point point) =>
        IsNew(point) && !(Sites.Exists(site => site.HasFailed) && NearestFinished(Map.Encode(point)).HasFailed);

    /// <summary>A uniform point that is new; null if the space seems to have none.</summary>
    public Point? AnyNew() => Enumerable.Range(0, 200).Select(_ => Space.Sample(Random)).FirstOrDefault(IsNew);

    /// <summary>Of a few uniform points, the farthest from all sites. Of many it would nearly always be a corner.</summary>
    public Point? InAGap() => Enumerable.Range(0, 5).Select(_ => Space.Sample(Random)).Where(IsNew)
        .MaxBy(point => DistanceToSites(Map.Encode(point)));

    public double LogUniform(double least, double most) => most * PortableMath.Pow(least / most, Random.NextDouble());

    public void NewPath(int replications)
    {
        Path = new(Path.First + Path.Replications, replications);
        onPath.Clear();
    }

    /// <summary>Starts to simulate a point. <paramref name="finish"/> sees its results before they are ranked.</summary>
    public Site Launch(Point point, Action<Site>? finish = null)
    {
        var path = Path with { Replications = (int)Math.Min(Path.Replications, slots.Remaining) };
        var site = new Site(Space.Canonical(point), Map.Encode(point), path);
        Forget();
        Sites.Add(site);
        onPath.Add(site.Point);
        slots.Launch([new(site.Point) { FirstReplication = path.First, Replications = path.Replications }], observation =>
        {
            site.Add(observation);
            if (!site.IsPending)
            {
                finish?.Invoke(site);
                Rank(site);
            }
        });
        return site;
    }

    /// <summary>The best sites that keep a distance from each other, best first.</summary>
    public List<Site> Thinned(double distance, int count)
    {
        List<Site> kept = [];
        foreach (var site in Sites.Where(site => !site.IsPending).OrderBy(site => site.Value).TakeWhile(_ => kept.Count < count))
        {
            kept.AddRange(kept.TrueForAll(other => other.DistanceTo(site) >= distance) ? [site] : []);
        }

        return kept;
    }

    /// <summary>The point that differs from another in one variable, by a share of its range or at least one level.</summary>
    public Point Stepped(Point from, int j, double step)
    {
        var (x, variable) = (from.ToArray(), Space.Variables[j]);
        var moved = variable.FromUnit(variable.ToUnit(x[j]) + step);
        x[j] = variable.Kind == VariableKind.Categorical ? (x[j] + 1 + Random.NextInt((int)variable.Max)) % (variable.Max + 1)
            : variable.IsDiscrete && moved == x[j] ? moved + Math.Sign(step)
            : moved;
        return Space.Repair(x);
    }

    private Site NearestFinished(double[] features) =>
        Sites.Where(site => !site.IsPending).MinBy(site => Vectors.SquaredDistance(site.Features, features))!;

    private double DistanceToSites(double[] features) => Sites.Min(site => Vectors.SquaredDistance(site.Features, features));

    private void Rank(Site site) => Best = site.Value < (Best?.Value ?? double.PositiveInfinity) ? site : Best;

    private void Forget()
    {
        if (Sites.Count >= Capacity)
        {
            var kept = Sites.OrderBy(site => site.Value).Take(Capacity / 3).Concat(Sites.TakeLast(Capacity / 3)).ToHashSet();
            Sites = Sites.FindAll(site => site.IsPending || kept.Contains(site));
        }
    }
}
