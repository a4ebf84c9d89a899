using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// A model of sites that keep a distance from each other, which sees the valley beneath ripples, steps and whole numbers.
/// That distance shrinks as the budget is spent.
/// </summary>
internal sealed class CoarseSearch(Archive archive) : ExactMethod("coarse", archive, weight: 2)
{
    private const int Candidates = 20, NearLowest = 3;

    private readonly ExactModeller modeller = new(archive.Map);

    public override Point? Propose()
    {
        var (d, random) = (Archive.Dimension, Archive.Random);
        var distance = 0.02 * Math.Sqrt(d) * Math.Max(Archive.ShareLeft, 0.05);
        List<Site> sites = [.. Archive.Thinned(distance, 400), .. Archive.Sites.Where(site => site.IsPending)];
        var model = modeller.Fit(sites, Best.Point, 2 * (modeller.Coefficients + d));
        var region = new TrustRegion(model, radius: 1);
        Point Draw(int k) =>
            k < NearLowest ? region.Rounded(Frame.Around(region.Lowest, k == 0 ? 0 : 0.3, random))
            : k % 2 == 0 ? Archive.Map.Perturb(Best.Point, Archive.LogUniform(0.03, 0.3), 1.0 / d, random)
            : model.Frame.PointAt(Frame.Around(region.Lowest, Archive.LogUniform(0.1, 1), random));
        bool KeepsItsDistance(double[] features) =>
            modeller.Near.TrueForAll(near => Vectors.SquaredDistance(near.Site.Features, features) > distance * distance);

        return Enumerable.Range(0, Candidates).Select(Draw)
            .Where(point => Archive.IsNew(point) && KeepsItsDistance(Archive.Map.Encode(point)))
            .MinBy(point => model.Bound(point, -1));
    }
}
