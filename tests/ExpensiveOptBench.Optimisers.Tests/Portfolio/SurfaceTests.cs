using ExpensiveOptBench.Numerics;
using ExpensiveOptBench.Optimisers.Portfolio;

namespace ExpensiveOptBench.Optimisers.Tests.Portfolio;

/// <summary>The models behind <c>auto</c>, fitted to functions whose shape and noise are known in closed form.</summary>
public sealed class SurfaceTests
{
    private static readonly Space Cube = new(Enumerable.Range(0, 3).Select(j => Variable.Continuous($"x{j}", 0, 1)));
    private static readonly FeatureMap Map = new(Cube);

    [Fact]
    public void A_quadratic_is_recognised_and_its_minimum_found()
    {
        var modeller = new ExactModeller(Map);
        var model = Settled(modeller, Sites(1, (x, _, _) => Valley(x)));

        Assert.InRange(modeller.Variances.QuadraticShare, 0.999, 1);
        Assert.Equal([0.6, 0.4, 0.5], model.Frame.PointAt(new TrustRegion(model, 10).Lowest), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void Its_minimum_on_a_plane_is_the_Lagrangian_one()
    {
        var map = new FeatureMap(new(Cube.Variables, [LinearConstraint.AtLeast("plane", [1, 2, 3], 2.8)]));
        var model = Settled(new ExactModeller(map), Sites(2, (x, _, _) => x.Sum(u => u * u)));

        Assert.Equal([0.2, 0.4, 0.6], model.Frame.PointAt(new TrustRegion(model, 3).Lowest), (a, b) => Math.Abs(a - b) < 5e-3);
    }

    [Fact]
    public void The_metric_makes_a_narrow_valley_round()
    {
        var hessian = Settled(new ExactModeller(Map), Sites(3, (x, _, _) => Valley(x)), fits: 60).Hessian();

        // The valley's own curvatures differ by a factor of 200.
        Assert.InRange(hessian[0][0] / hessian[2][2], 0.9, 1.1);
        Assert.InRange(Math.Abs(hessian[0][1]) / hessian[0][0], 0, 0.1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_gradient_matches_finite_differences(int seed)
    {
        var model = Settled(new NearModeller(Map), Sites(seed, (x, _, own) => Math.Sin(9 * x[0]) + x[1] + (0.01 * own)));
        var (z, gradient, unused) = (new[] { 0.3, -0.2, 0.5 }, new double[3], new double[3]);
        double At(int j, double step) => model.Rise([.. z.Select((u, k) => k == j ? u + step : u)], unused);

        model.Rise(z, gradient);

        Assert.All(Enumerable.Range(0, 3), j => Assert.Equal((At(j, 1e-5) - At(j, -1e-5)) / 2e-5, gradient[j], 1e-5));
    }

    // With 35 blocks of four, an intraclass correlation of 0 has a standard error of 0.07.
    [Theory]
    [InlineData(1, 0.05, 0.9, 1)]
    [InlineData(0, 1, 0, 0.21)]
    public void Noise_that_a_sample_path_shares_is_told_from_noise_that_it_does_not(
        double sharedSd, double ownSd, double leastCancelled, double mostCancelled)
    {
        var modeller = new NearModeller(Map);
        Settled(modeller, Sites(4, (x, shared, own) => x[0] + (sharedSd * shared) + (ownSd * own), count: 140));
        var (level, rest) = (modeller.Variances[Part.SharedLevel], modeller.Variances.Uncancelled);

        Assert.InRange(level / (level + rest), leastCancelled, mostCancelled);
    }

    [Fact]
    public void An_outlier_does_not_move_the_minimum()
    {
        var sites = Sites(5, (x, _, own) => own < -2 ? -100 : Valley(x) + (0.001 * own), count: 100);
        var model = Settled(new NearModeller(Map), sites, fits: 30);

        Assert.Contains(sites, site => site.Value == -100);
        Assert.InRange(Valley(model.Frame.PointAt(new TrustRegion(model, 3).Lowest)), 0, Valley(Cube.Start) / 5);
    }

    private static double Valley(Point x) =>
        (100 * Math.Pow(x[0] + x[1] - 1, 2)) + (0.5 * Math.Pow(x[0] - x[1] - 0.2, 2)) + (10 * Math.Pow(x[2] - 0.5, 2));

    private static Surface Settled(Modeller modeller, List<Site> sites, int fits = 15) =>
        Enumerable.Range(0, fits).Select(_ => modeller.Fit(sites, Cube.Start, sites.Count)).ToList()[^1];

    // In blocks of four on one path. The value is given a normal number of the block, and one of its own.
    private static List<Site> Sites(int seed, Func<Point, double, double, double> value, int count = 30)
    {
        var random = new RandomStream((ulong)seed);
        return [.. Enumerable.Range(0, count).Select(n =>
        {
            var point = Point.Of([.. Cube.Variables.Select(_ => random.NextDouble(0.35, 0.65))]);
            var site = new Site(point, Map.Encode(point), new(n / 4, 1));
            var shared = new RandomStream(99).Fork(n / 4).NextNormal();
            site.Add(new(point, Fidelity.High, n / 4, value(point, shared, random.NextNormal())));
            return site;
        })];
    }
}
