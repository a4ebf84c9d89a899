using static ExpensiveOptBench.Optimisers.Tests.Thresholds.ThresholdRun;

namespace ExpensiveOptBench.Optimisers.Tests.Thresholds;

public sealed class ThresholdMethodTests
{
    private const string Grid = "directional-grid";

    private static readonly ThresholdRun Slope = new(Cube(2), x => x[1] + (0.1 * x[0]), Target: 0.75) { NoiseSd = 0.01 };

    public static TheoryData<string> Methods => [Grid, "straddle", "space-filling"];

    public static MatrixTheoryData<string, int> MethodsInDimensions => new([Grid, "straddle", "space-filling"], [1, 2, 3, 6]);

    [Theory]
    [MemberData(nameof(MethodsInDimensions))]
    public void Finds_a_ball_in_noise(string method, int dimension)
    {
        var ball = new ThresholdRun(Cube(dimension), x => x.Sum(v => (v - 0.3) * (v - 0.3)), 0.11 * dimension) { NoiseSd = 0.01 };

        Assert.True(ball.With(method).Misclassified < 0.03);
    }

    [Theory, Long]
    [MemberData(nameof(Methods))]
    public void Being_asked_to_classify_does_not_change_the_search(string method)
    {
        var (asked, left) = ((Slope with { Checkpoints = 100 }).With(method), Slope.With(method));

        Assert.Equal(left.Points, asked.Points);
        Assert.Equal(left.Misclassified, asked.Misclassified);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_size_of_the_values_does_not_matter(string method) =>
        Assert.All([1e-18, 1e200], scale =>
        {
            var scaled = new ThresholdRun(Cube(2), x => scale * Slope.Mean(x), scale * 0.75) { Budget = 30 };

            Assert.True(scaled.With(method).Misclassified < 0.01);
        });

    [Theory]
    [MemberData(nameof(Methods))]
    public void Failures_in_part_of_the_box_do_not_trap_it(string method)
    {
        var result = (Slope with { Mean = x => x[0] > 0.6 ? double.PositiveInfinity : Slope.Mean(x) }).With(method);

        Assert.True(result.Misclassified < 0.02);
        Assert.True(result.Points.Count(x => x[0] > 0.6) < 0.45 * result.Points.Count);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_comes_to_an_end_when_every_simulation_fails(string method) =>
        Assert.StartsWith("No evaluation succeeded", (Slope with { Mean = _ => double.NaN }).With(method).Error);

    [Theory, Long]
    [MemberData(nameof(Methods))]
    public void It_copes_with_the_smallest_and_the_largest_tasks(string method)
    {
        ThresholdRun[] runs =
        [
            new(Cube(2), _ => 1, Target: 0),
            new(Cube(2), x => 1 + x[0], Target: 0) { Budget = 1 },
            new(new([Variable.Continuous("fixed", 2, 2)]), x => x[0], Target: 1),
            new(new([Variable.Integer("a", 0, 1), Variable.Integer("b", 0, 1)]), x => x[0] + x[1], Target: 0.5) { Budget = 30 },
            new(Cube(300), x => x.Sum(), Target: 0) { Budget = 30 },
        ];

        Assert.All(runs, run => Assert.Equal(0, run.With(method).Misclassified));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_keeps_to_integers_log_scales_and_linear_constraints(string method)
    {
        var space = new Space(
            [Variable.Integer("a", 0, 20), Variable.Integer("b", 0, 20), Variable.Continuous("c", 1e-19, 1e-14, Scale.Log)],
            [LinearConstraint.AtMost("total", [1, 1, 0], 20)]);
        var run = new ThresholdRun(space, x => x[0] - x[1] + Math.Log10(x[2]), Target: -14.1);

        Assert.True(run.With(method).Misclassified < 0.02);
    }

    [Theory]
    [InlineData("straddle")]
    [InlineData("space-filling")]
    public void Each_category_gets_its_own_crossing(string method)
    {
        var space = new Space([Variable.Categorical("kind", "a", "b", "c"), Variable.Continuous("x", 0, 1)]);

        Assert.True(new ThresholdRun(space, x => x[1] + (x[0] == 1 ? 0.4 : 0), Target: 0.6).With(method).Misclassified < 0.03);
    }

    [Theory]
    [InlineData(Grid)]
    [InlineData("straddle")]
    public void An_adaptive_method_samples_near_the_contour(string method) =>
        Assert.True(Slope.With(method).Points.Average(x => Math.Abs(Slope.Mean(x) - Slope.Target) < 0.125 ? 1 : 0) > 0.6);

    [Fact]
    public void The_grid_starts_with_nine_points_and_then_splits_the_two_cells_that_the_contour_crosses()
    {
        static IEnumerable<Point> Nodes(double[] across, double[] up) => across.SelectMany(_ => up, (x, y) => Point.Of(x, y));

        var points = Slope.With(Grid).Points;

        Assert.Equal(Nodes([0, 0.5, 1], [0, 0.5, 1]).ToHashSet(), points[..9].ToHashSet());
        Assert.Equal(Nodes([0, 0.25, 0.5, 0.75, 1], [0.5, 0.75, 1]).Except(points[..9]).ToHashSet(), points[9..18].ToHashSet());
        Assert.Distinct(points);
    }

    [Fact]
    public void In_three_dimensions_the_first_unit_has_27_points() =>
        Assert.Equal(27, new ThresholdRun(Cube(3), x => x.Sum(), Target: 1).With(Grid).Trace[0].Spent);

    [Fact]
    public void The_trace_follows_the_average_absolute_difference_and_a_falling_variance()
    {
        // The mean of |y - 0.7| over [0, 1] is (0.7² + 0.3²) / 2; the grid's own ends add about 0.004.
        var result = new ThresholdRun(Cube(2), x => x[1], Target: 0.7) { NoiseSd = 0.01 }.With(Grid);

        Assert.Equal(0.294, result.Trace[^1].Cells["averageAbsoluteDifference"], 0.01);
        Assert.Equal(result.Points.Count, result.Trace[^1].Spent);
        Assert.True(result.Trace[^1].Cells["meanVariance"] < result.Trace[0].Cells["meanVariance"] / 2);
    }

    [Fact]
    public void The_grid_stops_when_the_difference_settles_unless_its_tolerance_is_zero()
    {
        var exact = Slope with { NoiseSd = 0, Budget = 150 };

        Assert.InRange(exact.With(Grid).Points.Count, 18, 100);
        Assert.Equal(150, (exact with { GridOptions = new() { Tolerance = 0 } }).With(Grid).Points.Count);
    }
}
