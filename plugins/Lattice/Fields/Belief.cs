namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>The incumbent, the site with the greatest CEI against it, and that CEI in the objective's units.</summary>
/// <param name="Incumbent">The site with the lowest sample mean.</param>
/// <param name="Challenger">The site with the greatest CEI; the incumbent if there is no other.</param>
/// <param name="Improvement">The challenger's CEI.</param>
/// <param name="DoubtsIncumbent">Whether the incumbent's own variance is a part of the comparison worth paying for.</param>
internal readonly record struct Contest(int Incumbent, int Challenger, double Improvement, bool DoubtsIncumbent);

/// <summary>A posterior over some of a field's sites, and the choices that GMIA makes from it.</summary>
/// <param name="field">The prior and the evidence.</param>
/// <param name="sites">The sites that may be chosen, in ascending order.</param>
/// <param name="posterior">Over those sites, in that order.</param>
internal sealed class Belief(Field field, int[] sites, Posterior posterior)
{
    private const double DoubtShare = 0.1;

    public int Corrections => posterior.Corrections;

    /// <summary>The simulated site that is best when one posterior standard deviation is held against it.</summary>
    public int Answer => sites[Simulated.MinBy(i => (double.IsInfinity(SampleMean(i)), posterior.Mean[i] + Deviation(i)))];

    private IEnumerable<int> Simulated => Enumerable.Range(0, sites.Length).Where(i => @field.Tallies[sites[i]] is not null);

    private int Incumbent => Simulated.MinBy(SampleMean);

    public static Belief Over(Field field, int[] sites) => new(field, sites, field.Condition().Restrict(sites));

    public Contest NextContest()
    {
        var (incumbent, improvement) = Improvements();
        var challenger = incumbent;
        for (var i = 0; i < sites.Length; i++)
        {
            challenger = improvement[i] > improvement[challenger] ? i : challenger;
        }

        var isDoubted = field.IsWorthSimulating(sites[incumbent])
            && (field.Tallies[sites[incumbent]]!.Count < 2 || posterior.Variance[incumbent] > DoubtShare * posterior.Variance[challenger]);
        return new(sites[incumbent], sites[challenger], improvement[challenger], isDoubted);
    }

    /// <summary>The incumbent and the sites of greatest CEI, so many in all, and the greatest CEI that is left outside.</summary>
    public (Belief Inside, double BestOutside) Promising(int count)
    {
        var (incumbent, improvement) = Improvements();
        int[] ranked = [.. Enumerable.Range(0, sites.Length).OrderByDescending(i => (i == incumbent, improvement[i])).Take(count + 1)];
        int[] inside = [.. ranked.Take(count).Order()];
        return (new(field, [.. inside.Select(i => sites[i])], posterior.Restrict(inside)), ranked.Length > count ? improvement[ranked[^1]] : 0);
    }

    /// <summary>Takes in a site's new replications.</summary>
    public void Update(int site) => posterior.Update(Array.BinarySearch(sites, site), field.EvidenceAt(site));

    private (int Incumbent, double[] Improvement) Improvements()
    {
        var incumbent = Incumbent;
        var improvement = posterior.CompleteExpectedImprovement(incumbent);
        for (var i = 0; i < sites.Length; i++)
        {
            improvement[i] = field.IsWorthSimulating(sites[i]) ? field.Scale * improvement[i] : 0;
        }

        return (incumbent, improvement);
    }

    private double SampleMean(int i) => field.Tallies[sites[i]]!.Mean;

    private double Deviation(int i) => Math.Sqrt(Math.Max(posterior.Variance[i], 0));
}
