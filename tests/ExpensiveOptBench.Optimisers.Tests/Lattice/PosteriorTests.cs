using CsCheck;
using ExpensiveOptBench.Numerics;
using ExpensiveOptBench.Optimisers.Lattice;

namespace ExpensiveOptBench.Optimisers.Tests;

/// <summary>GMIA's shortcuts against the dense inverse of a precision matrix built from its definition.</summary>
public class PosteriorTests
{
    private static readonly Gmrf Example = new(new([4, 5, 3]), 0.7, [0.1, 0.25, 0.14]);
    private static readonly int[] Design = [0, 7, 19, 20, 33, 48, 59];
    private static readonly double[] PriorMean = [.. Enumerable.Range(0, 60).Select(site => 3 + (0.01 * site))];

    [Fact]
    public void Selected_inversion_matches_the_dense_inverse_on_any_box() =>
        Gen.Select(Gen.Int[1, 5].Array[1, 3], Gen.Double[0.01, 0.499], Gen.Double[0.1, 10]).Sample(
            (counts, coupling, precision) =>
            {
                var field = new Gmrf(new(counts), precision, [.. counts.Select(_ => coupling / counts.Length)]);
                var expected = DenseCovariance(field).Select((row, i) => row[i]);
                AssertClose(expected, new BandedLdl(field.PrecisionMatrix()).InverseDiagonal());
            },
            iter: 40,
            threads: 1);

    [Fact]
    public void The_factored_posterior_matches_the_dense_one()
    {
        var evidence = DesignEvidence();
        AssertMatchesDense(Posterior.Of(Example, PriorMean, [.. evidence]), evidence, [.. Enumerable.Range(0, 60)]);
    }

    [Fact]
    public void Rank_one_updates_match_the_dense_posterior_also_when_a_precision_falls()
    {
        var evidence = DesignEvidence();
        var posterior = Posterior.Of(Example, PriorMean, [.. evidence]);
        (int, Evidence)[] changes = [(12, new(1, 4)), (7, new(5, 0.1)), (12, new(1.5, 9))];
        foreach (var (site, now) in changes)
        {
            posterior.Update(site, evidence[site] = now);
        }

        AssertMatchesDense(posterior, evidence, [.. Enumerable.Range(0, 60)]);
    }

    [Fact]
    public void A_promising_set_stays_exact_while_only_it_is_simulated()
    {
        var (evidence, set) = (DesignEvidence(), new[] { 7, 8, 21, 40 });
        var posterior = Posterior.Of(Example, PriorMean, [.. evidence]).Restrict(set);
        (int, Evidence)[] changes = [(1, new(1, 4)), (0, new(5, 0.1)), (3, new(2, 2)), (1, new(0, 8))];
        foreach (var (i, now) in changes)
        {
            posterior.Update(i, evidence[set[i]] = now);
        }

        AssertMatchesDense(posterior, evidence, set);
    }

    [Fact]
    public void The_posterior_mean_is_the_kriging_predictor()
    {
        var (evidence, prior) = (DesignEvidence(), DenseCovariance(Example));
        var weights = Solve(DesignFactor(evidence), Design.Select(site => evidence[site].Mean - PriorMean[site]));
        var expected = PriorMean.Select((mean, site) => mean + Design.Zip(weights, (other, w) => prior[site][other] * w).Sum());
        AssertClose(expected, Posterior.Of(Example, PriorMean, evidence).Mean);
    }

    [Fact]
    public void The_spectral_covariance_matches_the_dense_inverse()
    {
        var prior = DenseCovariance(Example);
        AssertClose(
            Design.SelectMany((site, i) => Design.Take(i + 1).Select(other => prior[site][other])),
            new SiteCovariance(Example.Box, Design).Under(Example).SelectMany(row => row));
    }

    [Fact]
    public void The_profile_likelihood_matches_dense_generalised_least_squares()
    {
        var evidence = DesignEvidence();
        var (factor, y) = (DesignFactor(evidence), Design.Select(site => evidence[site].Mean));
        var beta = Solve(factor, y).Sum() / Solve(factor, y.Select(_ => 1.0)).Sum();
        double[] residual = [.. y.Select(value => value - beta)];

        var likelihood =
            new Likelihood(Example.Box, Design, [.. Design.Select(site => evidence[site])], new double[Design.Length]);
        var (prior, deviance) = likelihood.Profile(Example);

        Assert.Equal(beta, prior.Beta, 1e-9);
        Assert.Equal(factor.LogDeterminant + Vectors.Dot(residual, Solve(factor, residual)), deviance, 1e-9);
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(-0.8)]
    [InlineData(0)]
    public void The_fit_learns_how_far_to_trust_a_guide(double rho)
    {
        var random = new RandomStream(1);
        double[] guide = [.. Design.Select(_ => random.NextNormal())];
        Evidence[] evidence = [.. guide.Select(low => new Evidence(2 + (rho * low), 1e4))];
        var prior = new Likelihood(Example.Box, Design, evidence, guide).Maximise();
        Assert.Equal(rho, prior.Rho, 0.02);
        Assert.Equal(2, prior.Beta, 0.02);
    }

    [Fact]
    public void With_equal_means_the_complete_expected_improvement_is_the_density_at_zero_times_the_spread()
    {
        var prior = DenseCovariance(Example);
        var improvement = Posterior.Of(Example, new double[60], new Evidence[60]).CompleteExpectedImprovement(7);
        Assert.Equal(0.39894 * Math.Sqrt(prior[7][7] + prior[8][8] - (2 * prior[7][8])), improvement[8], 1e-5);
        Assert.Equal(0, improvement[7]);
    }

    private static Evidence[] DesignEvidence() =>
        [.. Enumerable.Range(0, 60)
            .Select(site => Design.Contains(site) ? new Evidence(4 * Math.Sin(site), 1 + (site % 5)) : default)];

    private static Cholesky DesignFactor(Evidence[] evidence)
    {
        var prior = DenseCovariance(Example);
        return Factor(Design.Length, (i, j) => prior[Design[i]][Design[j]] + (i == j ? 1 / evidence[Design[i]].Precision : 0));
    }

    private static double[][] DenseCovariance(Gmrf field, Evidence[]? evidence = null)
    {
        var sites = Enumerable.Range(0, field.Box.Size);
        var factor = Factor(field.Box.Size, (i, j) =>
        {
            int[] distances = [.. field.Box.Coordinates(i).Zip(field.Box.Coordinates(j), (a, b) => Math.Abs(a - b))];
            return i == j ? field.Precision + (evidence?[i].Precision ?? 0)
                : distances.Sum() == 1 ? -field.Precision * field.Couplings[Array.IndexOf(distances, 1)] : 0;
        });
        return [.. sites.Select(i => Solve(factor, sites.Select(j => i == j ? 1.0 : 0)))];
    }

    private static Cholesky Factor(int size, Func<int, int, double> entry)
    {
        var factor = new Cholesky();
        for (var i = 0; i < size; i++)
        {
            Assert.True(factor.Append([.. Enumerable.Range(0, i + 1).Select(j => entry(i, j))]));
        }

        return factor;
    }

    private static double[] Solve(Cholesky factor, IEnumerable<double> b)
    {
        double[] x = [.. b];
        factor.Solve(x);
        return x;
    }

    private static void AssertMatchesDense(Posterior posterior, Evidence[] evidence, int[] sites)
    {
        var variance = DenseCovariance(Example, evidence);
        double[] b = [.. evidence.Zip(PriorMean, (site, mean) => site.Precision * (site.Mean - mean))];
        AssertClose(sites.Select(site => PriorMean[site] + Vectors.Dot(variance[site], b)), posterior.Mean);
        AssertClose(sites.Select(site => variance[site][site]), posterior.Variance);
        AssertClose(sites.Select(site => variance[site][sites[2]]), posterior.Covariances(2));
    }

    private static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-9);
}
