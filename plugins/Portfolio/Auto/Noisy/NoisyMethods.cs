namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>A method for noisy problems. Gains are then uncertain themselves, so its claim follows them only gently.</summary>
internal abstract class NoisyMethod(string name) : Method(name)
{
    protected const int Candidates = 20;
    protected const double Optimism = 2;

    public override double Claim => Success + 0.05;
}

/// <summary>The gradient method: the point that tells most about the slope at the incumbent.</summary>
internal sealed class GradientProbe(Archive archive, Incumbent incumbent) : NoisyMethod("gradient")
{
    public override Point? Propose() =>
        incumbent.Surroundings(Candidates).MaxBy(point => incumbent.Model.GradientInformation(point, archive.Path));
}

/// <summary>
/// The local method: the most promising point ahead of the incumbent, downhill or the way that it has been going. Steps across a
/// valley say little of how far it runs. Every other time, points all around compete too.
/// </summary>
internal sealed class LineProbe(Archive archive, Incumbent incumbent) : NoisyMethod("local")
{
    private int turns;

    public override Point? Propose()
    {
        var frame = incumbent.Model.Frame;
        var z = frame.Of(incumbent.Point);
        var ahead = Enumerable.Range(0, Candidates / 2)
            .Select(k => Frame.Normalised(k % 2 == 0 ? Frame.Along(z, -1, frame.Of(Earlier())) : incumbent.Downhill))
            .Select(direction => incumbent.Inside(frame.FeaturesAt(Frame.Along(z, archive.LogUniform(0.3, 3), direction))))
            .Where(archive.IsNew);
        return ahead.Concat(incumbent.Surroundings(turns++ % 2 * Candidates))
            .MinBy(point => incumbent.Model.Bound(point, -Optimism));
    }

    // More often a recent answer than an old one.
    private Point Earlier()
    {
        var age = archive.Random.NextDouble();
        return incumbent.Trail[^(1 + (int)(age * age * incumbent.Trail.Count))];
    }
}

/// <summary>The global method: the lowest confidence bound of a model of the whole space.</summary>
internal sealed class Survey(Archive archive, Incumbent incumbent) : NoisyMethod("global")
{
    private const int MostSites = 120, Challengers = 5;
    private const double Certainty = 2;

    private readonly WideModeller modeller = new(archive.Map);
    private readonly HashSet<Point> own = [];

    // A valley that is found late cannot be descended.
    public override double Claim => base.Claim * archive.ShareLeft / 2;

    public override Point? Propose()
    {
        var (model, random) = (Fit(), archive.Random);
        Point Leap() => incumbent.Inside(archive.Map.Encode(archive.Map.Perturb(
            incumbent.Point, archive.LogUniform(0.05, 0.4), archive.LogUniform(1.0 / archive.Dimension, 1), random)));

        var point = Enumerable.Range(0, 3 * Candidates).Select(k => k % 3 == 0 ? archive.Space.Sample(random) : Leap())
            .Where(archive.IsNew).MinBy(candidate => model.Bound(candidate, -Optimism));
        own.UnionWith(point is null ? [] : [archive.Space.Canonical(point)]);
        return point;
    }

    /// <summary>A point that has been simulated, and is clearly better than the incumbent; null if there is none.</summary>
    public Point? Challenger()
    {
        var model = Fit();
        var best = modeller.Near.Where(near => double.IsFinite(near.Site.Value)).Select(near => near.Site.Point).Distinct()
            .OrderBy(model.Rise).Take(Challengers).MinBy(point => model.Bound(point, Certainty))!;
        return model.Bound(best, Certainty) < 0 ? best : null;
    }

    // Its own sites give the breadth, and the latest ones the incumbent's level.
    private Surface Fit()
    {
        var latestFirst = Enumerable.Reverse(archive.Sites).ToList();
        List<Site> sites = [.. latestFirst.Where(site => own.Contains(site.Point)).Take(MostSites / 2)
            .Concat(latestFirst).Distinct().Take(MostSites)];
        return modeller.Fit(sites.Exists(site => double.IsFinite(site.Value)) ? sites : archive.Sites, incumbent.Point, MostSites);
    }
}
