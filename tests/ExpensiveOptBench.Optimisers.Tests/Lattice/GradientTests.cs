using CsCheck;
using ExpensiveOptBench.Optimisers.Lattice;

namespace ExpensiveOptBench.Optimisers.Tests;

public class GradientTests
{
    private static readonly Variable[] Cube = [.. "abc".Select(name => Variable.Integer($"{name}", 0, 20))];
    private static readonly Grid Free = new(new(Cube), 2);
    private static readonly Grid Capped = new(new(Cube, [LinearConstraint.AtMost("cap", [1, 2, 3], 30)]), 2);

    [Fact]
    public void The_simplex_around_a_position_has_the_vertices_and_weights_worked_by_hand()
    {
        var simplex = new Simplex([1.8, 2.3, 3.6]);
        Assert.Equal([[1, 2, 3], [2, 2, 3], [2, 2, 4], [2, 3, 4]], simplex.Vertices);
        Assert.Equal([0.2, 0.2, 0.3, 0.3], simplex.Weights.Select(weight => Math.Round(weight, 12)));
    }

    [Fact]
    public void Interpolation_is_exact_for_a_linear_function() =>
        Gen.Double[-9, 9].Array[3].Sample(position =>
        {
            var simplex = new Simplex(position);
            double[] values = [.. simplex.Vertices.Select(Linear)];
            Assert.Equal(7 + (2 * position[0]) - (3 * position[1]) + (5 * position[2]), simplex.Interpolate(values), 1e-9);
            Assert.Equal([2, -3, 5], simplex.Gradient(values));
        });

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(20, 2, 2)]
    [InlineData(5, 5, 5)]
    public async Task The_gradient_survives_on_bounds_and_constraints(params int[] node)
    {
        var (_, gradient) = await Path(Capped, node, Linear).Interpolate(node, [0.1, -0.1, 0.05], [1, 1, 1]);
        Assert.Equal([2, -3, 5], gradient);
    }

    [Fact]
    public async Task Without_a_limit_no_neighbour_beats_the_answer_of_spline()
    {
        for (var seed = 0UL; seed < 30; seed++)
        {
            var random = new RandomStream(seed);
            double Rugged(int[] x) =>
                random.Fork((x[0] * 441) + (x[1] * 21) + x[2]).NextDouble() + (0.02 * x.Sum(v => (v - 9) * (v - 9)));
            var path = Path(Free, Free.Sample(random), Rugged);

            Assert.True(await new Spline(path, [1, 1, 1], double.PositiveInfinity, random).Descend());

            var neighbours = Enumerable.Range(0, 6).Select(k => Grid.Step(path.Best, k / 2, (k % 2 * 2) - 1))
                .Where(Free.IsFeasible);
            Assert.All(neighbours, neighbour => Assert.True(Rugged(neighbour) >= Rugged(path.Best)));
        }
    }

    [Fact]
    public void A_blocked_step_takes_the_least_room_that_it_needs_from_another_axis() =>
        Gen.ULong.Sample(seed => Assert.Contains(Capped.Neighbour([5, 5, 5], 2, 1, new(seed)), (int[][])[[2, 5, 6], [5, 3, 6]]));

    [Fact]
    public void The_nearest_node_is_always_feasible() =>
        Gen.Double[-50, 50].Array[3].Sample(position =>
            Capped.Nearest(position) is var x && x.Min() >= 0 && x[0] + (2 * x[1]) + (3 * x[2]) <= 30);

    [Fact]
    public async Task The_mean_of_spsa_over_all_signs_is_the_gradient_of_a_quadratic()
    {
        var path = Path(Free, Free.Start, x => (x[0] * x[0]) + (3 * x[0] * x[1]) - (2 * x[2] * x[2]));
        var sum = new double[3];
        for (var signs = 0; signs < 8; signs++)
        {
            var estimate = await Spsa.Estimate(
                path, [4, 7, 10], [.. Enumerable.Range(0, 3).Select(j => (signs >> j) % 2 == 0 ? 2.0 : -2)]);
            sum = [.. sum.Zip(estimate, (total, slope) => total + slope)];
        }

        // The unit cube is 20 levels wide.
        Assert.Equal([29, 12, -40], sum.Select(total => total / 8 / 20));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(-3)]
    public void The_corrected_model_recovers_a_scaled_and_tilted_cheap_model_across_sample_paths(double scale)
    {
        var random = new RandomStream(5);
        static double Low(int[] x) => x.Sum(v => (v - 8.0) * (v - 8));
        double High(int[] x) => (scale * Low(x)) + Linear(x);
        Pairing[] SamplePath(double shift) =>
            [.. Enumerable.Range(0, 100).Select(_ => Free.Sample(random)).Select(x => new Pairing(x, High(x) + shift, Low(x)))];

        var model = new CorrectedModel([SamplePath(0), SamplePath(5000)], [10, 10, 10], [10, 10, 10]);

        double Rise(int[] x) => model.At(x, Low(x)) - model.At([8, 8, 8], 0);
        Assert.Equal(Math.Sign(scale), Math.Sign(model.Trust));
        var ratio = (High([8, 8, 12]) - High([8, 8, 8])) / (High([8, 12, 8]) - High([8, 8, 8]));
        Assert.Equal(ratio, Rise([8, 8, 12]) / Rise([8, 12, 8]), 0.02);
    }

    private static double Linear(int[] x) => 7 + (2 * x[0]) - (3 * x[1]) + (5 * x[2]);

    private static SamplePath Path(Grid grid, int[] start, Func<int[], double> function) =>
        new(grid, start, node => Task.FromResult(function(node)));
}
