using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// Giving extreme values less weight leads astray where rare large costs make up the mean. This check holds the incumbent against
/// earlier answers, by a model of the values as they are.
/// </summary>
internal sealed class MeanCheck(Archive archive, Incumbent incumbent)
{
    private const int EarlierAnswers = 10, Neighbours = 15;
    private const double Certainty = 2, LeastDistance = 0.5;

    private readonly WideModeller modeller = new(archive.Map) { IsRobust = false };

    /// <summary>An earlier answer whose mean is clearly lower; null if there is none.</summary>
    public Point? Better()
    {
        var sites = Spread(archive.Sites.FindAll(site => double.IsFinite(site.Value)), Modeller.MostSites);
        var model = modeller.Fit(sites, incumbent.Point, sites.Count);

        // A model of the whole space is too coarse to judge near points, and can err where values differ by magnitudes.
        var level = MeanAround(incumbent.Point, sites);
        var best = Spread(incumbent.Trail, EarlierAnswers)
            .Where(point => Frame.Length(model.Frame.Of(point)) > LeastDistance && MeanAround(point, sites) < level)
            .MinBy(point => model.Bound(point, Certainty));
        return best is not null && model.Bound(best, Certainty) < 0 ? best : null;
    }

    private double MeanAround(Point point, List<Site> sites)
    {
        var features = archive.Map.Encode(point);
        return sites.OrderBy(site => Vectors.SquaredDistance(site.Features, features))
            .Take(Neighbours).Average(site => site.Value);
    }

    // The first, and others at even steps after it.
    private static List<T> Spread<T>(List<T> all, int count) =>
        all.Count <= count ? all : [.. Enumerable.Range(0, count).Select(k => all[(int)((long)k * all.Count / count)])];
}
