namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// The local method: a trust region on a model of the nearest sites. It descends from the best site until that is a minimum to
/// rounding, and then from the best site of another valley, as in multi-level single linkage (Rinnooy Kan and Timmer 1987).
/// While it knows of none, it samples the gaps between the sites.
/// </summary>
/// <remarks>It has the greatest weight, since a descent pays only if it is finished.</remarks>
internal sealed class ModelDescent(Archive archive) : ExactMethod("local", archive, weight: 16, floor: 0.4)
{
    private const int Candidates = 20;
    private const double Optimism = 1.5;
    private const double MostReach = 2.5, LeastReach = 0.5;
    private const double LeastRadius = 1e-7, Rounding = 1e-13;

    // The starts and ends of descents.
    private readonly List<Site> visited = [];

    // The centre's value at each step of a descent in another valley than the best.
    private readonly List<double> progress = [];
    private ExactModeller modeller = new(archive.Map);
    private Site? centre;
    private double reach = MostReach;

    public double QuadraticShare => modeller.Variances.QuadraticShare;

    // Sites that are nearer than a tenth of each range are taken to share a valley.
    private double ValleyWidth => 0.1 * Math.Sqrt(Archive.Dimension);

    public override Point? Propose()
    {
        if (Centre() is not { } from)
        {
            return Archive.InAGap();
        }

        // The region follows the nearest sites, so it shrinks as failures gather and grows when a step leaves them behind.
        var d = Archive.Dimension;
        var model = modeller.Fit(Archive.Sites, from.Point, (13 * modeller.Coefficients / 10) + d);
        var spacing = modeller.Near[Math.Min(d, modeller.Near.Count - 1)].Distance;
        var radius = spacing > 0 ? Math.Max(reach * spacing, 1e-3) : 1;
        var region = new TrustRegion(model, radius);

        // Points near the model's minimum, of which the most promising also keeps the sites spread in all directions.
        var point = HasConverged(from, spacing * model.Frame.Radius) ? null : Enumerable.Range(1, Candidates - 1)
            .Select(_ => model.Frame.PointAt(Frame.Around(region.Lowest, radius * Archive.LogUniform(0.07, 0.7), Archive.Random)))
            .Prepend(region.Rounded(region.Lowest))
            .Where(Archive.IsNew)
            .MinBy(candidate => model.Bound(candidate, -Optimism));
        if (point is null)
        {
            End();
        }

        return point;
    }

    public override double Take(Site site)
    {
        var gain = (centre ?? Best).Value - site.Value;
        centre = centre is not null && gain > 0 ? site : centre;
        reach = Math.Clamp(reach * (gain > 0 ? 2 : PortableMath.Exp(-0.3 / Archive.Dimension)), LeastReach, MostReach);
        return gain;
    }

    private Site? Centre()
    {
        if (!visited.Contains(Best))
        {
            var isAnotherValley = visited.Count > 0 && !(centre?.DistanceTo(Best) < 2 * ValleyWidth);
            modeller = isAnotherValley ? new(Archive.Map) : modeller;
            return centre = Best;
        }

        if (centre is not null)
        {
            progress.Add(centre.Value);
            if (IsHopeless(centre))
            {
                End();
            }
        }

        if (centre is null && AnotherValley() is { } start)
        {
            (centre, modeller) = (start, new(Archive.Map));
            visited.Add(start);
        }

        return centre;
    }

    private bool HasConverged(Site from, double spacing)
    {
        var (near, d) = (modeller.Near, Archive.Dimension);
        var isFlat = near.Take(d + 2).All(one => one.Site.Value - from.Value <= Rounding * Math.Abs(from.Value));
        return near.Count > (2 * d) + 2 && (spacing < LeastRadius || isFlat);
    }

    // It has come to a valley that is known, or at its present pace would need ten more rounds to catch up with the best site.
    private bool IsHopeless(Site at)
    {
        var round = (2 * Archive.Dimension) + 4;
        return visited.Exists(other => other != at && other.Value <= at.Value && other.DistanceTo(at) < ValleyWidth)
            || (progress.Count > round && 10 * (progress[^(round + 1)] - at.Value) < at.Value - Best.Value);
    }

    // The best site that has no better one near it, and is not near an earlier descent.
    private Site? AnotherValley()
    {
        var sites = Archive.Thinned(ValleyWidth / 2, 200).FindAll(site => double.IsFinite(site.Value));
        return sites.Where((site, rank) => sites.Take(rank).Concat(visited).All(other => other.DistanceTo(site) > ValleyWidth))
            .FirstOrDefault();
    }

    private void End()
    {
        visited.Add(centre!);
        progress.Clear();
        centre = null;
    }
}
