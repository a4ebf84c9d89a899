using ExpensiveOptBench.Simulation;
using ExpensiveOptBench.Simulation.Sampling;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class VariatesTests
{
    private const int Draws = 200_000;

    [Fact]
    public void Continuous_variates_have_their_textbook_moments()
    {
        AssertMoments(random => random.Exponential(3), 3, 9);
        AssertMoments(random => random.Normal(-2, 3), -2, 9);
        AssertMoments(random => random.LogNormal(0, 0.5), Math.Exp(0.125), (Math.Exp(0.25) - 1) * Math.Exp(0.25));
        AssertMoments(random => random.LogNormalWithMean(10, 4), 10, 16);
        AssertMoments(random => random.Triangular(1, 2, 6), 3, 21.0 / 18);
        AssertMoments(random => random.Gamma(0.3, 2), 0.6, 1.2);
        AssertMoments(random => random.Gamma(7, 2), 14, 28);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(11.9)]
    [InlineData(12)]
    [InlineData(400)]
    public void Poisson_counts_follow_the_poisson_probabilities(double mean)
    {
        Func<RandomStream, int>[] samplers = [random => random.Poisson(mean), DiscreteDistribution.Poisson(mean).Sample];
        foreach (var draw in samplers)
        {
            var random = new RandomStream(1);
            var counts = Enumerable.Range(0, Draws).CountBy(_ => draw(random)).ToDictionary();
            var expected = Draws * Math.Exp(-mean);
            for (var count = 0; count < (2 * mean) + 10; expected *= mean / ++count)
            {
                Assert.Equal(expected, counts.GetValueOrDefault(count), (4.5 * Math.Sqrt(expected)) + 2);
            }
        }
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0.975, 1.959963985)]
    [InlineData(0.99, 2.326347874)]
    [InlineData(1e-9, -5.997807015)]
    public void Normal_quantiles_match_the_tables(double probability, double expected) =>
        Assert.Equal(expected, StandardNormal.Quantile(probability), 1e-8);

    [Fact]
    public void A_discrete_distribution_follows_its_weights_and_never_draws_a_zero_weight()
    {
        var (distribution, random) = (new DiscreteDistribution(0, 1, 0, 3, 0), new RandomStream(1));

        AssertMoments(stream => distribution.Sample(stream), 2.5, 0.75);
        Assert.Equal([1, 3], Enumerable.Range(0, Draws).Select(_ => distribution.Sample(random)).Distinct().Order());
        Assert.Throws<ArgumentException>(() => new DiscreteDistribution(2, -1));
    }

    private static void AssertMoments(Func<RandomStream, double> draw, double mean, double variance)
    {
        var random = new RandomStream(1);
        double[] sample = [.. Enumerable.Range(0, Draws).Select(_ => draw(random))];

        Assert.Equal(mean, sample.Average(), 4 * Math.Sqrt(variance / Draws));
        Assert.Equal(variance, sample.Average(value => (value - mean) * (value - mean)), 0.04 * variance);
    }
}
