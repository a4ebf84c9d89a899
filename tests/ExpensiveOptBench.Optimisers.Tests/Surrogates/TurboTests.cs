using ExpensiveOptBench.Numerics;
using ExpensiveOptBench.Optimisers.Bayesian;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests;

public sealed class TurboTests
{
    private static readonly Space Square = new([Variable.Continuous("a", 0, 1), Variable.Continuous("b", 0, 1)]);

    [Fact]
    public void Sample_paths_have_the_mean_and_covariance_of_the_closed_form()
    {
        // The observations are too far apart to inform each other, and their sample variance is 2.
        var process = new GaussianProcess(1, new() { Shape = KernelShape.SquaredExponential })
        {
            Hyperparameters = new([1], SignalVariance: 1, NoiseVariance: 0.25),
        };
        process.Add([0], 11);
        process.Add([100], 9);
        static double Kernel(double a, double b) => Math.Exp(-(a - b) * (a - b) / 2);
        static double Mean(double x) => 10 + (Kernel(x, 0) / 1.25);
        static double Covariance(double a, double b) => 2 * (Kernel(a, b) - (Kernel(a, 0) * Kernel(b, 0) / 1.25));
        var random = new RandomStream(1);

        var draws = Enumerable.Range(0, 20_000).Select(_ => process.Draw(random))
            .Select(path => (First: path.Reveal([0.5]), Expected: path.Expect([1]), Second: path.Reveal([1]))).ToList();

        Assert.Equal(Mean(0.5), draws.Average(draw => draw.First), 0.03);
        Assert.Equal(Covariance(1, 1), draws.Average(draw => Math.Pow(draw.Second - Mean(1), 2)), 0.05);
        Assert.Equal(Covariance(0.5, 1), draws.Average(draw => (draw.First - Mean(0.5)) * (draw.Second - Mean(1))), 0.04);
        var (first, expected, _) = draws[0];
        Assert.Equal(Mean(1) + (Covariance(0.5, 1) / Covariance(0.5, 0.5) * (first - Mean(0.5))), expected, 1e-6);
    }

    // S gains 1%, F gains less than the thousandth that counts, and B is a batch of three that fails.
    [Theory]
    [InlineData("SS", 0.8)]
    [InlineData("SSS", 1.6)]
    [InlineData("SSSSSS", 1.6)]
    [InlineData("SSFS", 0.8)]
    [InlineData("FFFSFFF", 0.8)]
    [InlineData("FFFF", 0.4)]
    [InlineData("FFFFFFFFSSS", 0.4)]
    [InlineData("BBB", 0.4)]
    public void The_side_follows_the_papers_rule(string outcomes, double expected)
    {
        var side = new SideLength(patience: 4);
        foreach (var outcome in outcomes)
        {
            side.Judge(outcome == 'S' ? -101 : -100.05, before: -100, evaluations: outcome == 'B' ? 3 : 1);
        }

        Assert.Equal(expected, side.Value);
    }

    [Fact]
    public void A_region_is_long_where_little_changes_and_has_the_volume_of_its_cube()
    {
        var region = new TrustRegion(new(Square), isExact: true, new(4), [], awaited: 1);
        foreach (var point in LatinHypercube.Sample(Square, 30, new(1)))
        {
            region.Add(point, Math.Sin(9 * point[0]) + (0.1 * point[1]), isStep: false);
        }

        region.Update();

        var sides = region.Sides();
        Assert.Equal(0.8 * 0.8, sides[0] * sides[1], 1e-12);
        Assert.True(sides[1] > 3 * sides[0]);
    }

    [Fact]
    public void With_nothing_to_gain_it_narrows_seven_times_and_starts_again()
    {
        var trial = Trial.Run(new NoisyFunction(Square, _ => 1, noiseSd: 0), BuiltIn.Optimiser("turbo"), 36);

        // A design of 4, then 4 failures at each side from 0.8 to 0.0125, then a Latin hypercube again.
        var points = trial.Evaluations.Select(one => one.X).ToList();
        Assert.All(points[28..32], x => Assert.InRange(Math.Abs((x[0] - points[0][0]) * (x[1] - points[0][1])), 0, 4e-5));
        Assert.Equal([0, 1, 2, 3], points[32..].Select(x => (int)(4 * x[0])).Order());
    }

    [Fact]
    public void A_batch_has_its_stated_size_and_no_point_twice()
    {
        var lattice = NoisyFunction.Integers(3, 9);
        var turbo = BuiltIn.Optimiser("turbo", """{ "regions": 2, "batchSize": 5 }""")(new(new(lattice, 50), new(1)));
        Assert.False(((IParallelOptimiser)turbo).AsksAhead);
        for (var round = 0; round < 10; round++)
        {
            var points = turbo.Ask().Select(request => request.Point).ToList();
            Assert.Equal((5, 5), (points.Count, points.Distinct().Count()));
            turbo.Tell(points.ConvertAll(point => new Observation(point, Fidelity.High, 0, point.Sum())));
        }
    }

    [Theory, Long]
    [InlineData("{}")]
    [InlineData("""{ "regions": 3 }""")]
    [InlineData("""{ "regions": 3, "batchSize": 4 }""")]
    public void Each_form_finds_the_minimum_of_branin(string options)
    {
        var problem = KnownOptimum.Problem("branin");
        var trials = Enumerable.Range(0, 5).Select(seed => Trial.Run(problem, BuiltIn.Optimiser("turbo", options), 120, seed));
        Assert.InRange(trials.Select(trial => trial.Assess(problem)).Order().ElementAt(2), 0.397887, 0.41);
    }
}
