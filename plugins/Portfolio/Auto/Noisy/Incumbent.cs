namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>The answer so far under noise, and the model around it. It moves where the model is fairly sure of a gain.</summary>
internal sealed class Incumbent(Archive archive)
{
    private const double Caution = 0.5;
    private const int LatestSites = 4, Neighbours = 10;

    // The share of its distance to a bound that a step must leave.
    private const double Clearance = 0.3;

    private readonly NearModeller modeller = new(archive.Map);
    private Surface? model;

    /// <summary>The start, and then each answer in turn.</summary>
    public List<Point> Trail { get; } = [archive.Space.Start];

    public Point Point => Trail[^1];

    public bool HasModel => model is not null;

    /// <summary>That of the last review.</summary>
    public Surface Model => model ?? throw new InvalidOperationException("There has been no review.");

    /// <summary>Where that model would go, in its frame.</summary>
    public double[] Downhill { get; private set; } = [];

    public Variances Variances => modeller.Variances;

    // A few sites for each coefficient of a quadratic, so that it can close in quickly, and more as noise needs averaging.
    private int Window => (int)Math.Min(
        Modeller.MostSites, 2.5 * (modeller.Coefficients + 6) * (1 + (10 * Variances.NoiseToSignal / archive.Path.Replications)));

    public bool IsRobust
    {
        get => modeller.IsRobust;
        set => modeller.IsRobust = value;
    }

    /// <summary>Fits a model around <paramref name="from"/>, moves on from there, and gives the gain that it expects.</summary>
    public double Review(Point from)
    {
        Trail.AddRange(from == Point ? [] : [from]);
        var surface = model = modeller.Fit(archive.Sites.FindAll(site => !site.HasFailed), from, Window);

        // No further than the d nearest sites, beyond which it would rest on the model's shape alone.
        var spacing = modeller.Near.Select(near => near.Distance).Where(r => r > 0).ElementAtOrDefault(archive.Dimension);
        var region = new TrustRegion(surface, Math.Clamp(spacing, 0.1, 1));
        Downhill = region.Lowest;

        // Where the simulator can fail, only a point that has worked is a safe answer.
        var worked = archive.Sites.Where(site => double.IsFinite(site.Value)).Select(site => site.Point);
        var failsNearby = archive.Sites.Exists(
            site => site.HasFailed && Frame.Length(surface.Frame.Of(site.Features)) <= modeller.Near[^1].Distance);
        var options = failsNearby
            ? worked.Distinct().OrderBy(surface.Rise).Take(LatestSites).Concat(worked.Contains(from) ? [from] : [])
            : Untried(region, from).Concat(worked.TakeLast(LatestSites)).Prepend(from);
        Trail.Add(options.Distinct().MinBy(point => surface.Bound(point, Caution))!);
        return -surface.Rise(Point) * surface.Unit;
    }

    /// <summary>
    /// The point at some features, but short of the bounds, as in an interior-point method. Simulators often turn wild at a
    /// bound, and a few such values would swamp the model. An optimum on a bound is approached by ever smaller steps.
    /// </summary>
    public Point Inside(double[] features)
    {
        var own = archive.Map.Encode(Point);
        return archive.Map.Decode([.. features.Zip(own, (x, at) => Math.Clamp(x, Clearance * at, 1 - (Clearance * (1 - at))))]);
    }

    /// <summary>New points around the answer, from well inside the model's sites to somewhat beyond them.</summary>
    public IEnumerable<Point> Surroundings(int count)
    {
        var z = Model.Frame.Of(Point);
        return Enumerable.Range(0, count)
            .Select(_ => Inside(Model.Frame.FeaturesAt(Frame.Around(z, archive.LogUniform(0.15, 2), archive.Random))))
            .Concat(LatticeNeighbours(Point, count / 4))
            .Where(archive.IsWorthTrying);
    }

    private IEnumerable<Point> Untried(TrustRegion region, Point from)
    {
        var frame = Model.Frame;
        return new[] { 1, 0.5, 0.25 }
            .Select(share => Inside(frame.FeaturesAt(Frame.Along(new double[frame.Dimension], share, region.Lowest))))
            .Select(point => region.Rounded(frame.Of(point)))
            .Concat(LatticeNeighbours(from, Neighbours));
    }

    private IEnumerable<Point> LatticeNeighbours(Point of, int count) =>
        Enumerable.Range(0, archive.Space.Variables.Any(variable => variable.IsDiscrete) ? count : 0)
            .Select(_ => archive.Map.Perturb(of, 0.01, 1.0 / archive.Dimension, archive.Random));
}
