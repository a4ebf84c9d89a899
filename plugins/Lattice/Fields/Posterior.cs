using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>A site's sample mean and its precision, which is 0 if the site has not been simulated.</summary>
internal readonly record struct Evidence(double Mean, double Precision);

/// <summary>A field given the evidence at its sites. New evidence is a rank-one correction, not a new factorisation.</summary>
internal sealed class Posterior
{
    private readonly Evidence[] evidence;
    private readonly Func<int, double[]> solve;
    private readonly List<(double[] Column, double Weight)> corrections = [];

    private Posterior(double[] mean, double[] variance, Evidence[] evidence, Func<int, double[]> solve) =>
        (Mean, Variance, this.evidence, this.solve) = (mean, variance, evidence, solve);

    public double[] Mean { get; }

    public double[] Variance { get; }

    /// <summary>How many corrections each <see cref="Covariances"/> must now apply.</summary>
    public int Corrections => corrections.Count;

    public static Posterior Of(Gmrf field, double[] priorMean, Evidence[] evidence)
    {
        var (matrix, mean) = (field.PrecisionMatrix(), new double[priorMean.Length]);
        for (var site = 0; site < mean.Length; site++)
        {
            matrix.Column(site)[0] += evidence[site].Precision;
            mean[site] = evidence[site].Precision * (evidence[site].Mean - priorMean[site]);
        }

        var factor = new BandedLdl(matrix);
        factor.Solve(mean);
        Vectors.Axpy(1, priorMean, mean);
        return new(mean, factor.InverseDiagonal(), evidence, site =>
        {
            var column = new double[mean.Length];
            column[site] = 1;
            factor.Solve(column);
            return column;
        });
    }

    /// <summary>The covariance of every site with one.</summary>
    public double[] Covariances(int site)
    {
        var column = solve(site);
        foreach (var (z, weight) in corrections)
        {
            Vectors.Axpy(-weight * z[site], z, column);
        }

        return column;
    }

    /// <summary>Replaces the evidence at a site.</summary>
    public void Update(int site, Evidence now)
    {
        var (z, before) = (Covariances(site), evidence[site]);
        var gain = now.Precision - before.Precision;
        var divisor = 1 + (gain * z[site]);
        var pull = (now.Precision * (now.Mean - Mean[site])) - (before.Precision * (before.Mean - Mean[site]));
        Vectors.Axpy(pull / divisor, z, Mean);
        for (var other = 0; other < z.Length; other++)
        {
            Variance[other] -= gain / divisor * z[other] * z[other];
        }

        evidence[site] = now;
        corrections.Add((z, gain / divisor));
    }

    /// <summary>
    /// The marginal of a few sites, renumbered in their order. It stays exact for as long as only they get new evidence, and
    /// this posterior none.
    /// </summary>
    public Posterior Restrict(int[] sites)
    {
        var columns = new double[]?[sites.Length];
        return new(Pick(Mean), Pick(Variance), Pick(evidence), i => [.. columns[i] ??= Pick(Covariances(sites[i]))]);

        T[] Pick<T>(T[] all) => [.. sites.Select(site => all[site])];
    }

    /// <summary>The CEI of every site over the incumbent, whose own value is uncertain too.</summary>
    public double[] CompleteExpectedImprovement(int incumbent)
    {
        var improvement = Covariances(incumbent);
        for (var site = 0; site < improvement.Length; site++)
        {
            var gap = Mean[incumbent] - Mean[site];
            var spread = Math.Sqrt(Variance[incumbent] + Variance[site] - (2 * improvement[site]));
            improvement[site] = site == incumbent ? 0 : spread > 0 ? spread * Normal.H(gap / spread) : Math.Max(gap, 0);
        }

        return improvement;
    }
}
