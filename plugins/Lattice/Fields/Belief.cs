using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>One step of GMIA.</summary>
/// <param name="Sites">What to simulate: the site of greatest CEI and, while its value is in doubt, the incumbent.</param>
/// <param name="Improvement">That CEI, in the objective's units.</param>
internal readonly record struct Contest(int[] Sites, double Improvement);

/// <summary>A posterior over some of a field's sites, and the choices that GMIA makes from it.</summary>
/// <param name="prior">The fitted field and its evidence.</param>
/// <param name="sites">The sites that may be chosen, in ascending order.</param>
/// <param name="posterior">Over those sites, in that order.</param>
internal sealed class Belief(Field prior, int[] sites, Posterior posterior)
{
    // The incumbent is simulated again only while its variance is at least this share of the challenger's.
    private const double DoubtShare = 0.1;

    private readonly List<int> simulated = [.. Enumerable.Range(0, sites.Length).Where(i => prior.TallyAt(sites[i]) is not null)];

    public Field Field => prior;

    /// <summary>Whether applying the corrections now costs as much as a solve, and their rounding errors have added up.</summary>
    public bool IsStale => posterior.Corrections > Math.Max(2 * prior.Window.Box.Bandwidth, 16);

    /// <summary>The simulated site that is best when one posterior standard deviation is held against it.</summary>
    public int Answer => sites[simulated.MinBy(i => (double.IsInfinity(SampleMean(i)), posterior.Mean[i] + Deviation(i)))];

    /// <summary>Factors the posterior of all open sites.</summary>
    public static Belief Over(Field field) =>
        new(field, field.Window.OpenSites, field.Condition().Restrict(field.Window.OpenSites));

    public Contest NextContest()
    {
        var (incumbent, improvement) = Improvements();
        var challenger = Array.IndexOf(improvement, improvement.Max());
        var isDoubted = challenger != incumbent && IsDoubted(incumbent, challenger);
        return new(isDoubted ? [sites[incumbent], sites[challenger]] : [sites[challenger]], improvement[challenger]);
    }

    /// <summary>The incumbent and the sites of greatest CEI, so many in all, and the greatest CEI that is left outside.</summary>
    public (Belief Inside, double BestOutside) Promising(int count)
    {
        var (incumbent, improvement) = Improvements();
        improvement[incumbent] = double.PositiveInfinity;
        int[] ranked = [.. Enumerable.Range(0, sites.Length).OrderByDescending(i => improvement[i]).Take(count + 1)];
        int[] inside = [.. ranked.Take(count).Order()];
        var bestOutside = ranked.Length > count ? improvement[ranked[^1]] : 0;
        return (new(prior, [.. inside.Select(i => sites[i])], posterior.Restrict(inside)), bestOutside);
    }

    /// <summary>Takes in the new replications of some sites.</summary>
    public void Update(IEnumerable<int> changed)
    {
        foreach (var site in changed)
        {
            var i = Array.BinarySearch(sites, site);
            posterior.Update(i, prior.EvidenceAt(site));
            if (!simulated.Contains(i))
            {
                simulated.Add(i);
            }
        }
    }

    // The incumbent is the site with the lowest sample mean.
    private (int Incumbent, double[] Improvement) Improvements()
    {
        var incumbent = simulated.MinBy(SampleMean);
        var improvement = posterior.CompleteExpectedImprovement(incumbent);
        Vectors.Scale(prior.Scale, improvement);
        foreach (var i in simulated.Where(i => !prior.IsWorthSimulating(sites[i])))
        {
            improvement[i] = 0;
        }

        return (incumbent, improvement);
    }

    private bool IsDoubted(int incumbent, int challenger) =>
        prior.IsWorthSimulating(sites[incumbent])
        && (prior.TallyAt(sites[incumbent])!.Count < 2
            || posterior.Variance[incumbent] > DoubtShare * posterior.Variance[challenger]);

    private double SampleMean(int i) => prior.TallyAt(sites[i])!.Mean;

    private double Deviation(int i) => Math.Sqrt(Math.Max(posterior.Variance[i], 0));
}
