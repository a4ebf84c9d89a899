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
        var space = new Space([Variable.Integer("a", 0, 9), Variable.Integer("b", 0, 9)], [LinearConstraint.EqualTo("sum", [1, 1], 7)]);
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

    private static double Rosenbrock(ReadOnlySpan<double> x, Span<double> gradient)
    {
        var valley = x[1] - (x[0] * x[0]);
        (gradient[0], gradient[1]) = ((-400 * x[0] * valley) - (2 * (1 - x[0])), 200 * valley);
        return (100 * valley * valley) + ((1 - x[0]) * (1 - x[0]));
    }
}
