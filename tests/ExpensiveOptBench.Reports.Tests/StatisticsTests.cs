using CsCheck;

namespace ExpensiveOptBench.Reports.Tests;

/// <summary>The fixed cases hold what tests/peers/report_statistics.py prints with SciPy 1.10.1.</summary>
public sealed class StatisticsTests
{
    [Theory]
    [InlineData(new[] { 1.0, 2, 3, 4, 5 }, 0, 0.0625)]
    [InlineData(new[] { 6.0, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75 }, 24, 0.041259765625)]
    [InlineData(new[] { 0, 0, 1.5, -2.5, 3.5, 4.5, 0, 5.5, 6.5, 7.5 }, 2, 0.046875)]
    [InlineData(new[] { 1.0, 1, -1, 2, 2, 2, -3, 4, 4, 5, 5, 5 }, 9, 0.01708984375)]
    [InlineData(new[] { 0.0, 2, 2, -2, 0, 3, 3, 1, -1, 4, 4, 0, 6 }, 5.5, 0.025390625)]
    [InlineData(new[] { 3.0, 3, 3, 3 }, 0, 0.125)]
    [InlineData(new[] { 1.0, -1, 2, -2 }, 5, 1)]
    [InlineData(new[] { 1e-18, 2e-18, -3e-18, 4e-18, 5e-18, 6e-18, 7e-18 }, 3, 0.078125)]
    public void The_exact_Wilcoxon_test_matches_SciPy(double[] differences, double statistic, double p)
    {
        var test = Wilcoxon.Test(differences);

        Assert.Equal((statistic, p), (Math.Min(test.Positive, test.Negative), test.P));
    }

    [Theory]
    [InlineData(50, 101, 40.25, 424, 0.039015525521861605)]
    [InlineData(51, 101, 40.25, 449, 0.04486458025585686)]
    [InlineData(80, 11, 4, 855.5, 0.009767460681705632)]
    [InlineData(400, 23, 10, 30363, 0.003976164748090924)]
    public void The_Wilcoxon_test_matches_SciPy_on_large_samples(int count, int modulus, double shift, double statistic, double p)
    {
        var test = Wilcoxon.Test(Enumerable.Range(0, count).Select(i => (i * 37 % modulus) - shift));

        Assert.Equal(statistic, Math.Min(test.Positive, test.Negative));
        Assert.Equal(p, test.P, 1e-12);
    }

    [Fact]
    public void Differences_that_are_all_zero_are_no_evidence() => Assert.Equal(1, Wilcoxon.Test([0, 0, 0]).P);

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.0625)]
    [InlineData(0.05 / 21)]
    [InlineData(0.05 / 300)]
    public void The_pairs_needed_are_the_fewest_that_can_reach_a_level(double level)
    {
        static double Unanimous(int pairs) => Wilcoxon.Test(Enumerable.Range(1, pairs).Select(i => (double)i)).P;

        Assert.True(Unanimous(Wilcoxon.PairsNeeded(level)) <= level);
        Assert.True(Unanimous(Wilcoxon.PairsNeeded(level) - 1) > level);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    [InlineData(60)]
    public void Over_many_seeds_two_samples_of_one_distribution_differ_one_time_in_twenty_at_most(int pairs)
    {
        const int Seeds = 4_000;
        static double Score(Random random) => Math.Max(0, (120 * Math.Sqrt(random.NextDouble())) - 40);

        var different = Enumerable.Range(0, Seeds).Select(seed => new Random(seed))
            .Count(random => Wilcoxon.Test(Enumerable.Range(0, pairs).Select(_ => Score(random) - Score(random))).P <= 0.05);

        Assert.InRange(different / (double)Seeds, 0.03, 0.05 + (3 * Math.Sqrt(0.05 * 0.95 / Seeds)));
    }

    [Fact]
    public void Ranks_match_SciPy() =>
        Assert.Equal([4.5, 1.5, 6, 1.5, 8, 11, 3, 10, 8, 4.5, 8], Ranking.Ascending([3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5]));

    [Fact]
    public void Holms_correction_is_the_closed_test_of_Bonferroni_tests() =>
        Gen.Int[0, 40].Select(n => n / 100.0).Array[1, 6].Sample(
            pValues =>
            {
                var families = Enumerable.Range(1, (1 << pValues.Length) - 1)
                    .Select(members => Enumerable.Range(0, pValues.Length).Where(test => (members >> test & 1) == 1).ToList());
                var closed = pValues.Select((_, test) =>
                    families.Where(family => family.Contains(test))
                        .Max(family => Math.Min(1, family.Count * family.Min(i => pValues[i]))));
                Assert.Equal(closed, Holm.Adjust(pValues));
            },
            seed: "0000000000a1",
            threads: 1);

    [Fact]
    public void The_bootstrap_interval_matches_SciPy_within_the_error_of_resampling()
    {
        var (low, high) = Bootstrap.Interval([.. Enumerable.Range(0, 20).Select(i => Math.Pow(i * 37 % 101, 2) / 100)])!.Value;

        // The 2.5% quantile of 4,000 means, whose deviation is 6.8 here, has a standard error of 0.29.
        Assert.Equal(19.906, low, 3 * 0.29);
        Assert.Equal(46.482, high, 3 * 0.29);
    }
}
