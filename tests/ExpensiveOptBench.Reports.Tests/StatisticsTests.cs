using CsCheck;
using ExpensiveOptBench.Reports.Statistics;
using ExpensiveOptBench.Results.Assessments;

namespace ExpensiveOptBench.Reports.Tests;

/// <summary>The fixed cases hold what tests/peers/report_statistics.py prints with SciPy 1.10.1.</summary>
public sealed class StatisticsTests
{
    [Theory]
    [InlineData(new[] { 1.0, 2, 3, 4, 5 }, 0.013235599563682695, 1.036756838522439, 4.9632431614775605)]
    [InlineData(new[] { -3.0, 1, 2, 4, 5, 9 }, 0.12930874061805975, -1.249890430964684, 7.249890430964684)]
    [InlineData(new[] { 2.0, 7 }, 0.3228289344341903, -27.26551184108024, 36.26551184108024)]
    [InlineData(new[] { 40.0, 41, 42, 43, 44, 45, 46, 47, 48, 49 }, 4.9453331876051385e-12, 42.33414941038661, 46.66585058961339)]
    public void A_symmetric_sample_gets_SciPys_t_test_and_interval(double[] sample, double p, double low, double high)
    {
        var mean = SampleMean.Of(sample)!;

        Assert.Equal(1, mean.P / p, 1e-8);
        Assert.Equal(low, mean.Interval().Low, 1e-6);
        Assert.Equal(high, mean.Interval().High, 1e-6);
    }

    [Fact]
    public void A_skewed_sample_gets_a_longer_interval_on_the_side_of_its_tail()
    {
        var (low, high) = SampleMean.Of([0, 83, 85, 86, 87, 88, 90, 92, 95, 96])!.Interval();

        Assert.Equal(43.64248289630812, low, 1e-6);
        Assert.Equal(100.58397617124368, high, 1e-6);
    }

    [Theory]
    [InlineData(1, 0.05, 12.706204736432102)]
    [InlineData(4, 0.01, 4.604094871415898)]
    [InlineData(9, 0.05 / 300, 6.160154533420786)]
    [InlineData(1, 1e-8, 63661977.23675812)]
    [InlineData(9999, 0.05, 1.960201263621358)]
    public void Critical_values_match_SciPy(int freedom, double level, double t) =>
        Assert.Equal(1, Contracts.PortableDistributions.StudentCritical(freedom, level) / t, 1e-7);

    [Theory]
    [InlineData(0, 9, 1)]
    [InlineData(3, 2, 0.5)]
    [InlineData(3, 4, 0.125)]
    [InlineData(3, 5, 0)]
    public void Equal_differences_are_evidence_only_from_five_repeats(double difference, int repeats, double p) =>
        Assert.Equal(p, SampleMean.Of([.. Enumerable.Range(0, repeats).Select(n => difference + (n * 1e-14))])!.P);

    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    [InlineData(60)]
    public void Over_many_seeds_two_samples_of_one_distribution_differ_one_time_in_twenty_at_most(int pairs)
    {
        const int Seeds = 4_000;
        static double Score(Random random) => Math.Max(0, (120 * Math.Sqrt(random.NextDouble())) - 40);

        var different = Enumerable.Range(0, Seeds).Select(seed => new Random(seed))
            .Count(random =>
                SampleMean.Of([.. Enumerable.Range(0, pairs).Select(_ => Score(random) - Score(random))])!.P <= 0.05);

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
}
