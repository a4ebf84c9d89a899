using CsCheck;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Tests;

public sealed class SearchPartTests
{
    private static readonly Space Mixed = new(
    [
        Variable.Continuous("rate", 1e-19, 1e-14, Scale.Log),
        Variable.Categorical("colour", "red", "green", "blue"),
        Variable.Continuous("fixed", 2, 2),
        Variable.Integer("count", -3, 6),
    ]);

    [Fact]
    public void Lbfgs_follows_Rosenbrocks_valley_to_its_minimum()
    {
        double[] x = [-1.2, 1];
        new BoundedLbfgs([-2, -2], [2, 2]) { MaxEvaluations = 100, Tolerance = 1e-14 }.Minimise(Rosenbrock, x);
        Assert.Equal([1, 1], x, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void Lbfgs_stops_on_a_bound_that_cuts_the_valley()
    {
        double[] x = [-1.2, 1];
        Assert.Equal(0.25, new BoundedLbfgs([-2, -2], [0.5, 2]).Minimise(Rosenbrock, x), 1e-8);
        Assert.Equal(0.5, x[0]);
    }

    [Fact]
    public void Lbfgs_backs_away_from_NaN()
    {
        double[] x = [0];
        var least = BoundedLbfgs.InUnitCube(1).Minimise(
            (at, gradient) =>
            {
                gradient[0] = -1;
                return at[0] > 0.5 ? double.NaN : -at[0];
            },
            x);
        Assert.InRange(least, -0.5, -0.49);
    }

    [Fact]
    public void A_Latin_hypercube_has_one_point_in_every_slice() => Gen.Select(Gen.Int[1, 30], Gen.ULong).Sample(
        (count, seed) =>
        {
            var design = LatinHypercube.Unit(3, count, new(seed));
            Assert.All([0, 1, 2], j => Assert.Equal(Enumerable.Range(0, count), design.Select(x => (int)(x[j] * count)).Order()));
        },
        threads: 1);

    [Fact]
    public void A_design_keeps_to_an_equality()
    {
        var space = NoisyFunction.Integers(2, 9, LinearConstraint.EqualTo("sum", [1, 1], 7));
        Assert.All(LatinHypercube.Sample(space, 20, new(1)), point => Assert.Equal(7, point[0] + point[1]));
    }

    [Fact]
    public void Features_are_unit_positions_and_indicators_without_constants() =>
        Assert.Equal([0.4, 0, 0, 1, 0.05], new FeatureMap(Mixed).Encode([1e-17, 2, 2, -3]), (a, b) => Math.Abs(a - b) < 1e-12);

    [Fact]
    public void Decoding_undoes_encoding() => Gen.ULong.Sample(
        seed =>
        {
            var (map, point) = (new FeatureMap(Mixed), Mixed.Sample(new(seed)));
            Assert.Equal(point, map.Decode(map.Encode(point)), (a, b) => Math.Abs(a - b) <= 1e-12 * Math.Abs(a));
        },
        threads: 1);

    [Fact]
    public void A_perturbation_is_feasible_and_can_change_every_free_variable()
    {
        var (map, random) = (new FeatureMap(Mixed), new RandomStream(1));
        var points = Enumerable.Range(0, 200).Select(_ => map.Perturb(Mixed.Start, 1e-3, 0.5, random)).ToList();
        Assert.All(points, point => Assert.True(Mixed.IsFeasible(point.Span)));
        Assert.All([0, 1, 3], j => Assert.Contains(points, point => point[j] != Mixed.Start[j]));
    }

    [Fact]
    public void Minimising_over_a_space_meets_Lagranges_solution_on_a_constraint()
    {
        // The least of a² + 4b² with a + b >= 1.
        var space = new Space(
            [Variable.Continuous("a", 0, 1), Variable.Continuous("b", 0, 1)],
            [LinearConstraint.AtLeast("sum", [1, 1], 1)]);
        var found = new SpaceMinimiser(new(space)) { Tolerance = 1e-12 }.Minimise(Bowl([0, 0], [1, 4]), [0.3, 1]).Point;
        Assert.Equal([0.8, 0.2], found, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void Minimising_over_whole_numbers_and_categories_matches_brute_force()
    {
        var space = new Space(
            [.. NoisyFunction.Integers(3, 9).Variables, Variable.Categorical("d", "x", "y", "z")],
            [LinearConstraint.EqualTo("sum", [1, 1, 1, 0], 11)]);
        var (map, bowl) = (new FeatureMap(space), Bowl([0.9, 0.5, 0.7, 0, 0.2, 0.9], [1, 5, 2, 1, 1, 1]));
        var least = Enumerable.Range(0, 3000).Select(n => Point.Of(n % 10, n / 10 % 10, n / 100 % 10, n / 1000))
            .Where(point => space.IsFeasible(point.Span)).Min(point => bowl(map.Encode(point), new double[6]));
        Assert.Equal(least, new SpaceMinimiser(map).Minimise(bowl, [0, 9, 2, 0]).Value, 1e-12);
    }

    private static Differentiable Bowl(double[] centre, double[] weights) => (x, gradient) =>
    {
        var sum = 0.0;
        for (var j = 0; j < x.Length; j++)
        {
            gradient[j] = 2 * weights[j] * (x[j] - centre[j]);
            sum += gradient[j] * (x[j] - centre[j]) / 2;
        }

        return sum;
    };

    private static double Rosenbrock(ReadOnlySpan<double> x, Span<double> gradient)
    {
        var valley = x[1] - (x[0] * x[0]);
        (gradient[0], gradient[1]) = ((-400 * x[0] * valley) - (2 * (1 - x[0])), 200 * valley);
        return (100 * valley * valley) + ((1 - x[0]) * (1 - x[0]));
    }
}
