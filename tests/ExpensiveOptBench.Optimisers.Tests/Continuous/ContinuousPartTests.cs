using ExpensiveOptBench.Numerics;
using ExpensiveOptBench.Optimisers.Continuous;

namespace ExpensiveOptBench.Optimisers.Tests;

public class ContinuousPartTests
{
    private readonly RandomStream random = new(19);

    // The figures are those of the Python library cmaes.
    [Fact]
    public void The_strategy_for_ten_variables_has_the_published_constants()
    {
        var s = new Strategy(10, Strategy.DefaultPopulation(10));
        double[] expected = [10, 3.167299, 0.456273, 0.0152838, 0.0201543, 0.284429, 0.294990, -1.758341];
        double[] actual =
        [
            s.Population, s.Mass, s.Weights[0], s.RankOneRate, s.RankMuRate, s.StepPathRate, s.ShapePathRate,
            s.Weights[5..].Sum(),
        ];
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
    }

    [Fact]
    public void The_margin_moves_a_mean_as_the_published_rule_does()
    {
        var (mean, deviation) = Margin.Correct(3.4, 0.1, 2.5, 3.5, alpha: 0.01);
        Assert.Equal(3.219698, mean, 1e-6);
        Assert.Equal(0.279404, deviation, 1e-6);
    }

    [Fact]
    public void After_the_margin_an_integer_can_always_leave_its_cell()
    {
        for (var n = 0; n < 200; n++)
        {
            var (from, spread) = (random.NextDouble(), Math.Pow(10, random.NextDouble(-9, 1)));
            var alpha = random.NextDouble(1e-4, 0.2);
            var (inner, wider) = Margin.Correct(from, spread, 0, 1, alpha);
            var (end, same) = Margin.Correct(from, spread, 0, double.PositiveInfinity, alpha);

            Assert.InRange(Math.Min(Normal.Cdf(-inner / wider), Normal.Cdf((inner - 1) / wider)), 0.4999 * alpha, 0.5);
            Assert.InRange(Normal.Cdf(-end / same), 0.9999 * alpha, 0.5);
        }
    }

    [Theory]
    [InlineData(1, 5)]
    [InlineData(10, 6)]
    [InlineData(100, 10)]
    public void The_least_sample_of_astro_df_grows_as_in_SimOpt(int iteration, int size) =>
        Assert.Equal(size, AstroDf.LeastSample(5, iteration));

    [Theory]
    [InlineData(16, "Linear")]
    [InlineData(17, "Squares")]
    [InlineData(30, "Squares")]
    [InlineData(31, "Products")]
    public void The_lq_model_takes_more_terms_once_three_quarters_of_its_data_exceed_them_by_a_tenth(int count, string terms)
    {
        var (box, model) = (Cube(5), new LqModel(5, 8, 200));
        model.Add(Positions(count, 5).Select(x => (box.Snap(x), Curved(x))));
        Assert.Equal(terms, model.Terms.ToString());
    }

    [Fact]
    public void Regression_recovers_a_quadratic_from_data_on_many_scales()
    {
        double[][] positions = [.. Positions(20, 3).Select((x, n) => x.Times(Math.Pow(10, (n / 5.0) - 4)))];
        var model = Regression.Fit(positions, [.. positions.Select(Curved)], [.. positions.Select(_ => 1.0)], Terms.Products);
        Assert.All(Positions(5, 3), x => Assert.Equal(Curved(x) - Curved(positions[0]), model.RiseTo(x), 1e-5));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(9)]
    public void An_interpolant_meets_its_values_and_is_the_sum_of_its_Lagrange_functions(int count)
    {
        var (centre, x, positions) = (Positions(1, 3)[0], Positions(1, 3)[0], Positions(count, 3));
        double[] rises = [.. positions.Select(_ => random.NextNormal())];
        var interpolation = new Interpolation(centre, positions);

        var model = interpolation.Add(Quadratic.Flat(centre), rises);

        Assert.All(positions, (position, k) => Assert.Equal(rises[k], model.RiseTo(position), 1e-4));
        Assert.Equal(Vectors.Dot(interpolation.LagrangeValues(x), rises), model.RiseTo(x), 1e-6);
    }

    [Fact]
    public void On_the_axes_the_least_Hessian_is_that_of_central_differences()
    {
        double[][] positions = [[0.1, 0], [-0.1, 0], [0, 0.1], [0, -0.1]];
        var model = new Interpolation([0, 0], positions).Add(Quadratic.Flat([0, 0]), [0.3, 0.1, 0.5, -0.2]);
        double[] expected = [1, 3.5, 40, 0, 0, 30];
        Assert.All([.. model.Gradient, .. model.Hessian[0], .. model.Hessian[1]], (double entry, int k) =>
            Assert.Equal(expected[k], entry, 1e-6));
    }

    [Fact]
    public void A_step_keeps_its_limits_and_gains_most_of_what_random_trials_can()
    {
        var space = new Space(Unit(3), [LinearConstraint.AtMost("sum", [1, 2, 1], 2)]);
        var box = new Box(space);
        var shares = new List<double>();
        for (var n = 0; n < 50; n++)
        {
            var (from, radius, root) = (box.Locate(space.Sample(random)), random.NextDouble(0.05, 0.6), Positions(3, 3));
            double[][] hessian = [.. root.Select(a => root.Select(b => 3 * Vectors.Dot(a, b)).ToArray())];
            var model = new Quadratic(from.X, [.. from.X.Select(_ => random.NextNormal())], hessian);
            var trials = Positions(2000, 3).Select(u => from.X.Plus(u.Minus([0.5, 0.5, 0.5]), 2 * radius))
                .Where(x => x.DistanceTo(from.X) <= radius && space.IsFeasible(x));

            var step = Subproblem.Solve(box, model, from, radius);

            Assert.InRange(step.X.DistanceTo(from.X), 0, radius * (1 + 1e-9));
            shares.Add(model.RiseTo(step.X) / Math.Min(trials.Min(model.RiseTo), -1e-9));
        }

        Assert.All(shares, share => Assert.True(share > 0));
        Assert.InRange(shares.Order().ElementAt(5), 0.9, double.MaxValue);
    }

    [Fact]
    public void A_turned_stencil_holds_the_reused_site_and_is_exact_on_a_round_bowl()
    {
        var box = Cube(4);
        var reused = box.Snap([0.45, 0.6, 0.55, 0.42]);
        static double Bowl(double[] x) => Vectors.SquaredDistance(x, [0.1, 0.9, 0.3, 0.6]);
        var stencil = new Stencil(box, box.Start, 0.2, reused);

        var model = stencil.Interpolate([.. stencil.Sites.Select(site => Bowl(site.X))]);

        Assert.Contains(reused, stencil.Sites);
        Assert.All(Positions(5, 4), x => Assert.Equal(Bowl(x) - Bowl(box.Start.X), model.RiseTo(x), 1e-9));
    }

    private static double Curved(double[] x) => x[0] - (2 * x[2]) + (3 * x[0] * x[1]) + (x[1] * x[1]) - (x[1] * x[2]);

    private static IEnumerable<Variable> Unit(int d) => Enumerable.Range(0, d).Select(j => Variable.Continuous($"x{j}", 0, 1));

    private static Box Cube(int d) => new(new(Unit(d)));

    private double[][] Positions(int count, int d) =>
        [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, d).Select(_ => random.NextDouble()).ToArray())];
}
