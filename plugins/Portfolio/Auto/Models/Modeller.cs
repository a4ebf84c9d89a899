using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>Fits one <see cref="Surface"/> after another as a search moves, and passes on what each has learnt.</summary>
internal abstract class Modeller(FeatureMap map, bool isNoisy)
{
    /// <summary>A fit costs the cube of its number of sites.</summary>
    public const int MostSites = 150;

    private const int FirstRounds = 5;

    private Metric metric = Metric.Euclidean(map.Dimension);
    private bool isFirst = true;

    public Variances Variances { get; } = new(isNoisy);

    /// <summary>The sites of the last fit, nearest first, with their distances in its frame.</summary>
    public List<(Site Site, double Distance)> Near { get; private set; } = [];

    /// <summary>Those of a full quadratic.</summary>
    public int Coefficients => (Dimension + 1) * (Dimension + 2) / 2;

    protected int Dimension => map.Dimension;

    /// <summary>Steps of learning the variances in each fit.</summary>
    protected virtual int Rounds => 1;

    protected virtual bool FindsOutliers => false;

    /// <summary>What <see cref="Metric.Towards"/> is to doubt; null if the metric is not learnt.</summary>
    protected abstract double? CurvatureDoubt { get; }

    /// <param name="sites">They may be pending, but at least one is a success.</param>
    /// <param name="centre">Where the model has to be right.</param>
    /// <param name="count">How many of the nearest to use.</param>
    public Surface Fit(IReadOnlyList<Site> sites, Point centre, int count)
    {
        var frame = Gather(sites, centre, Math.Min(count, MostSites));
        var used = Near.ConvertAll(near => near.Site);
        var heights = new Heights(used, isNoisy);
        var values = Values(heights);
        List<Place> places = [.. used.Select((site, i) => new Place(frame, frame.Of(site.Features))
        {
            Path = site.Path,
            Remoteness = Remoteness(Near[i].Distance, values[i]),
        })];
        var doubts = used.Select(site => FindsOutliers ? Math.Min(site.Doubt / heights.Unit, 1e6) : 0);

        using var regression = new Regression(places, values, [.. doubts.Select(x => x * x)], Variances);
        for (var round = 0; round < (isFirst ? FirstRounds : Rounds); round++)
        {
            regression.Learn(FindsOutliers);
        }

        isFirst = false;
        Learn(heights, regression);
        var surface = new Surface(frame, places, regression, Variances, heights.Unit);

        // Half a Hessian for every d fits, which is about how long its sites take to be replaced.
        if (CurvatureDoubt is { } doubt && used.Count > Dimension + 2)
        {
            metric = metric.Towards(surface.Hessian(), 0.5 / Dimension, doubt);
        }

        // Pending sites far outside the frame would tell it nothing.
        var pending = sites.Where(site => site.IsPending && Frame.Length(frame.Of(site.Features)) < 10);
        pending.TakeLast(MostSites).ToList().ForEach(surface.Expect);
        return surface;
    }

    /// <summary>The frame's radius, from the median distance of its sites.</summary>
    protected virtual double Radius(double median) => median;

    protected abstract double[] Values(Heights heights);

    protected abstract double Remoteness(double distance, double height);

    protected virtual void Learn(Heights heights, Regression regression) { }

    private Frame Gather(IReadOnlyList<Site> sites, Point centre, int count)
    {
        var plain = new Frame(map, metric, centre, 1);
        var ranked = sites.Where(site => !site.IsPending)
            .Select(site => (Site: site, Distance: Frame.Length(plain.Of(site.Features)))).OrderBy(one => one.Distance).ToList();
        var nearest = ranked.Take(count).ToList();
        nearest.AddRange(nearest.Exists(Succeeded) ? [] : [ranked.Find(Succeeded)]);
        var median = nearest.Skip(nearest.Count / 2).Select(one => one.Distance).FirstOrDefault(distance => distance > 0, 0.1);
        var radius = Math.Max(Radius(median), 1e-14);
        Near = nearest.ConvertAll(one => (one.Site, one.Distance / radius));
        return new(map, metric, centre, radius);
    }

    private static bool Succeeded((Site Site, double Distance) one) => double.IsFinite(one.Site.Value);
}
