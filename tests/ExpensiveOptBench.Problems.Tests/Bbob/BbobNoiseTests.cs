namespace ExpensiveOptBench.Problems.Tests;

public sealed class BbobNoiseTests
{
    private const int Replications = 4000;

    private static readonly Point Origin = Point.Of(0, 0);

    [Fact]
    public void The_value_that_judges_is_that_of_the_function_without_noise() =>
        Assert.All([(101, 1), (105, 8), (109, 1), (110, 8), (114, 7), (121, 14), (122, 17), (129, 21)], pair =>
        {
            var (noisy, plain) = (Coco.Problem("bbob-noisy", pair.Item1, 3, 4), Coco.Problem("bbob", pair.Item2, 3, 4));

            Assert.Equal(plain.ValueAt(Point.Of(1, -2, 3)), noisy.ValueAt(Point.Of(1, -2, 3)));
            Assert.Equal(plain.Info.Anchors, noisy.Info.Anchors);
        });

    [Theory]
    [InlineData(101, 0.01)]
    [InlineData(107, 1)]
    public void Gaussian_noise_multiplies_the_gap_by_a_log_normal_factor(int function, double sd)
    {
        var logs = Factors(function, Origin).ConvertAll(factor => Math.Log(factor) / sd);

        Assert.Equal(0, logs.Average(), 4 / Math.Sqrt(Replications));
        Assert.Equal(1, logs.Average(log => log * log), 4 * Math.Sqrt(2.0 / Replications));
    }

    // With shared draws the correlation would be 1, and comparing two points would be free of noise.
    [Fact]
    public void Neighbouring_points_do_not_share_their_noise()
    {
        var products = Factors(107, Origin).Zip(Factors(107, Point.Of(0, 1e-12)), (a, b) => Math.Log(a) * Math.Log(b));

        Assert.Equal(0, products.Average(), 4 / Math.Sqrt(Replications));
    }

    [Fact]
    public void Equal_points_do_share_it() => Assert.Equal(Factors(108, Origin), Factors(108, Point.Of(-0.0, 0)));

    [Theory]
    [InlineData(103, 0.05)]
    [InlineData(109, 0.2)]
    public void Cauchy_noise_strikes_as_often_as_published(int function, double chance)
    {
        var usual = Factors(function, Origin).CountBy(factor => factor).Max(count => count.Value);

        Assert.Equal(chance, 1 - (usual / (double)Replications), 4 * Math.Sqrt(chance * (1 - chance) / Replications));
    }

    [Fact]
    public void The_optimum_can_be_observed_under_every_noise() => Assert.All(Coco.Functions("bbob-noisy"), function =>
    {
        var problem = Coco.Problem("bbob-noisy", function, 2);
        var anchors = problem.Info.Anchors!;

        Assert.InRange(problem.Simulate(anchors.BestPoint!, Fidelity.High, new(1)).Objective, anchors.Best + 1e-8, 1e100);
    });

    private static List<double> Factors(int function, Point point)
    {
        var problem = Coco.Problem("bbob-noisy", function, 2);
        var least = problem.Info.Anchors!.Best;
        return
        [
            .. Enumerable.Range(0, Replications).Select(n =>
                (problem.Simulate(point, Fidelity.High, new((ulong)n)).Objective - least) / (problem.ValueAt(point) - least)),
        ];
    }
}
