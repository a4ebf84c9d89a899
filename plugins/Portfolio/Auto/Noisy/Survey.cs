namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// The global method: the lowest confidence bound of a model of the whole space. A model can be sure of the wrong valley, so its
/// first points, and every third after them, go to a wide gap between the sites.
/// </summary>
internal sealed class Survey(Archive archive, Incumbent incumbent) : NoisyMethod("global")
{
    private const int MostSites = 120, Challengers = 5, FirstGaps = 6, Confirmations = 3;
    private const double Certainty = 2;

    private readonly WideModeller modeller = new(archive.Map);
    private readonly HashSet<Point> own = [];
    private int turns;
    private Point? unconfirmed;

    // A valley that is found late cannot be descended.
    public override double Claim =>
        IsRetesting ? 1 : own.Count < FirstGaps ? Allocation.UsualSuccess : base.Claim * archive.ShareLeft / 2;

    private bool IsRetesting => unconfirmed is not null && archive.IsNew(unconfirmed);

    public override Point? Propose()
    {
        var point = IsRetesting ? unconfirmed
            : own.Count < FirstGaps || ++turns % 3 == 0 ? archive.InAGap()
            : MostPromising();
        own.UnionWith(point is null ? [] : [archive.Space.Canonical(point)]);
        return point;
    }

    /// <summary>
    /// A point that is clearly better than the incumbent; null if there is none. Noise may be far greater there than the model
    /// allows, so one that has few replications is first simulated again.
    /// </summary>
    public Point? Challenger()
    {
        modeller.IsRobust = incumbent.IsRobust;
        var model = Fit();
        var best = modeller.Near.Where(near => double.IsFinite(near.Site.Value)).Select(near => near.Site.Point).Distinct()
            .OrderBy(model.Rise).Take(Challengers).MinBy(point => model.Bound(point, Certainty))!;
        var isBetter = model.Bound(best, Certainty) < 0;
        var isConfirmed = archive.Sites.Where(site => site.Point == best && !site.IsPending).Sum(site => site.Path.Replications)
            >= Confirmations;
        unconfirmed = isBetter && !isConfirmed ? best : null;
        return isBetter && isConfirmed ? best : null;
    }

    private Point? MostPromising()
    {
        var (model, random) = (Fit(), archive.Random);
        Point Leap() => incumbent.Inside(archive.Map.Encode(archive.Map.Perturb(
            incumbent.Point, archive.LogUniform(0.05, 0.4), archive.LogUniform(1.0 / archive.Dimension, 1), random)));

        return Enumerable.Range(0, 3 * Candidates).Select(k => k % 3 == 0 ? archive.Space.Sample(random) : Leap())
            .Where(archive.IsNew).MinBy(candidate => model.Bound(candidate, -Optimism));
    }

    // Its own sites give the breadth, and the latest ones the incumbent's level.
    private Surface Fit()
    {
        var latestFirst = Enumerable.Reverse(archive.Sites).ToList();
        List<Site> sites = [.. latestFirst.Where(site => own.Contains(site.Point)).Take(MostSites / 2)
            .Concat(latestFirst).Distinct().Take(MostSites)];
        var hasSuccess = sites.Exists(site => double.IsFinite(site.Value));
        return modeller.Fit(hasSuccess ? sites : archive.Sites, incumbent.Point, MostSites);
    }
}
