using ExpensiveOptBench.Optimisers.Recursive;

namespace ExpensiveOptBench.Optimisers.Tests.Recursive;

public sealed class DesignAndRegressionTests
{
    // A line through x = 1 to 5 has slope 0.6, with t = 2.1213 on 3 degrees of freedom and so p = 0.1240.
    private static readonly double[][] OneToFive = [[1], [2], [3], [4], [5]];
    private static readonly double[] Scattered = [2, 4, 5, 4, 5];

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 4)]
    [InlineData(3, 8)]
    [InlineData(4, 8)]
    [InlineData(5, 16)]
    [InlineData(8, 16)]
    [InlineData(10, 32)]
    [InlineData(16, 32)]
    public void No_main_effect_is_confounded_with_the_mean_another_or_an_interaction_of_two(int factors, int corners)
    {
        var design = FactorialDesign.Of(factors);

        Assert.Equal(corners, design.Length);
        Assert.All(
            Enumerable.Range(1, 3).SelectMany(size => Subsets(factors, size)), word => Assert.Equal(0, Contrast(design, word)));
    }

    [Fact]
    public void Five_factors_get_the_half_fraction_of_resolution_five() =>
        Assert.All(Subsets(5, 4), word => Assert.Equal(0, Contrast(FactorialDesign.Of(5), word)));

    [Theory]
    [InlineData(0.125, 0.6)]
    [InlineData(0.123, 0)]
    public void A_term_stays_only_if_its_t_test_is_significant(double significance, double slope) =>
        Assert.Equal(slope, Regression.Slopes(OneToFive, Scattered, blocks: 1, significance)[0], 1e-12);

    [Theory]
    [InlineData(1e-18, 0)]
    [InlineData(1e200, 0)]
    [InlineData(1, 1e6)]
    public void The_units_of_the_response_do_not_matter(double scale, double shift)
    {
        var slopes = Regression.Slopes(OneToFive, [.. Scattered.Select(y => (y * scale) + shift)], blocks: 1, 0.125);

        Assert.Equal(0.6, slopes[0] / scale, 1e-9);
    }

    [Fact]
    public void A_factor_without_effect_is_kept_about_one_time_in_twenty()
    {
        var (random, settings) = (new RandomStream(1), Settings(5));
        var fits = Enumerable.Range(0, 1_000)
            .Select(_ => Regression.Slopes(settings, [.. settings.Select(x => (5 * x[0]) + random.NextNormal())], 1, 0.05))
            .ToList();

        Assert.Equal(5, fits.Average(slopes => slopes[0]), 0.1);
        Assert.InRange(fits.Average(slopes => slopes.Skip(1).Count(slope => slope != 0) / 4.0), 0.035, 0.07);
    }

    [Fact]
    public void A_shift_between_blocks_hides_no_slope()
    {
        double[][] settings = [.. Settings(2), .. Settings(2)];
        double[] responses = [.. settings.Select((x, run) => (3 * x[0]) - x[1] + (run < 4 ? 0 : 1_000))];

        Assert.Equal([3.0, -1.0], Regression.Slopes(settings, responses, blocks: 2, 0.05).Select(slope => Math.Round(slope, 9)));
    }

    [Fact]
    public void A_factor_that_the_others_determine_is_left_out()
    {
        double[][] settings = [.. Settings(3).Select(x => new[] { x[0], x[1], 2 - x[0] - x[1] })];

        var slopes = Regression.Slopes(settings, [.. settings.Select(x => (3 * x[0]) + (2 * x[1]) + x[2])], 1, 0.05);

        Assert.Equal([2.0, 1.0, 0.0], slopes.Select(slope => Math.Round(slope, 9)));
    }

    private static double[][] Settings(int factors) =>
        [.. FactorialDesign.Of(factors).Select(corner => corner.Select(high => high ? 1.0 : 0).ToArray())];

    private static int Contrast(bool[][] design, int[] word) =>
        design.Sum(corner => word.Count(j => corner[j]) % 2 == 0 ? 1 : -1);

    private static IEnumerable<int[]> Subsets(int factors, int size) => size == 0
        ? [[]]
        : Enumerable.Range(0, factors).SelectMany(last => Subsets(last, size - 1).Select(rest => (int[])[.. rest, last]));
}
