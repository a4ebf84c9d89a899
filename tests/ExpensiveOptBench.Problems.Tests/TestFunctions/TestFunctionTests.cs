using ExpensiveOptBench.Problems.TestFunctions;
using MathNet.Numerics.Statistics;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class TestFunctionTests
{
    private static readonly Point[] Tenths = [.. Enumerable.Range(0, 1001).Select(tenths => Point.Of(tenths))];

    [Theory]
    [InlineData(-Math.PI, 12.275)]
    [InlineData(Math.PI, 2.275)]
    [InlineData(3 * Math.PI, 2.475)]
    public void Branin_has_its_three_minima_and_a_bias_in_the_curvature(double x1, double x2)
    {
        var branin = new Branin(new(), new());

        Assert.Equal(0.397887, branin.Once([x1, x2]), 1e-6);
        Assert.Equal(0.397887 + Math.Pow(0.05 * x1 * x1, 2), branin.Once([x1, x2], "medium"), 1e-6);
        Assert.Equal(0.397887 + Math.Pow(0.1 * x1 * x1, 2), branin.Once([x1, x2], "low"), 1e-6);
    }

    [Fact]
    public void Hartmann6_has_its_minimum_and_a_shallower_first_well_at_low_fidelity()
    {
        var hartmann = new Hartmann6(new(), new());
        Point firstWell = [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886];

        Assert.Equal(-3.32237, hartmann.Once([0.20169, 0.150011, 0.476874, 0.275332, 0.311652, 0.6573]), 1e-5);
        Assert.Equal(hartmann.Once(firstWell) + 0.1, hartmann.Once(firstWell, "low"), 1e-12);
    }

    [Fact]
    public void Forrester_has_its_two_minima()
    {
        Assert.Equal(-6.020740, new Forrester(new(), new()).Once([0.757249]), 1e-6);
        Assert.Equal(-9.334905, new Forrester(new(), new()).Once([0.09239], "low"), 1e-6);
    }

    [Theory]
    [InlineData(0, 0.966)]
    [InlineData(1.2, 0.706)]
    [InlineData(5, -0.497)]
    public void Sine_peaks_has_its_minimum_and_the_shift_sets_the_correlation(double shift, double correlation)
    {
        var peaks = new SinePeaks(new(), new() { LowShift = shift });

        Assert.Equal(Point.Of(164), Tenths.MinBy(x => peaks.Once(x)));
        Assert.Equal(-1.427653, peaks.Once([164]), 1e-6);
        Assert.Equal(
            correlation,
            Correlation.Pearson(Tenths.Select(x => peaks.Once(x)), Tenths.Select(x => peaks.Once(x, "low"))),
            1e-3);
    }

    [Fact]
    public void Noise_has_the_stated_spread_and_leaves_the_mean_exact()
    {
        var noisy = new Branin(new(), new() { NoiseSd = 2 });
        var values = noisy.Objectives([Math.PI, 2.275], 10_000);

        Assert.Equal(0.397887, noisy.Mean([Math.PI, 2.275]).Objective, 1e-6);
        Assert.Equal(0.397887, values.Mean(), 0.08);
        Assert.Equal(2, values.StandardDeviation(), 0.06);
        Assert.DoesNotContain(noisy.Info.Fidelities, fidelity => fidelity.IsDeterministic);
    }

    [Theory]
    [InlineData(17, 36, 106.1684)]
    [InlineData(16, 37, 106.1750)]
    [InlineData(16, 36, 106.1966)]
    [InlineData(19, 21, 114.176)]
    [InlineData(59, 41, 147.382)]
    public void The_inventory_mean_is_the_known_one(int reorderPoint, int gap, double cost) =>
        Assert.Equal(cost, new Inventory(new()).Mean([reorderPoint, gap]).Objective, 5e-4);

    [Fact]
    public void The_mean_wait_is_five_times_the_sum_of_squared_gaps()
    {
        var buses = new BusScheduling(new(), new());

        Assert.Equal(5000, buses.Mean([90, 20, 30, 40, 50, 60, 70, 80, 10]).Objective);
        Assert.Equal(5030, buses.Mean([9, 18, 27, 37, 48, 59, 70, 80, 90]).Objective);
        Assert.Equal(50_000, buses.Mean([0, 0, 0, 0, 100, 100, 100, 100, 100]).Objective);
    }

    [Theory]
    [InlineData(0ul)]
    [InlineData(1ul)]
    public void Simulations_average_to_the_exact_mean(ulong instance)
    {
        Check(new Inventory(new() { Instance = instance }));
        Check(new BusScheduling(new() { Instance = instance }, new()));

        static void Check<T>(T problem)
            where T : IProblem, IExactMean
        {
            var point = problem.Info.Space.Sample(new RandomStream(1));
            var values = problem.Objectives(point, 10_000);
            Assert.Equal(problem.Mean(point).Objective, values.Mean(), 4 * values.StandardDeviation() / 100);
        }
    }

    [Theory]
    [InlineData(1ul)]
    [InlineData(2ul)]
    [InlineData(3ul)]
    public void A_hidden_instance_moves_the_optimum(ulong instance)
    {
        var context = new ProblemContext { Instance = instance };
        var peaks = new SinePeaks(context, new());
        var inventory = new Inventory(context);
        var buses = new BusScheduling(context, new());
        var policies = Enumerable.Range(1, 10).SelectMany(s => new Point[] { [6 * s, 25], [6 * s, 50] });
        var random = new RandomStream(1);

        Assert.Equal(-1.427653, Tenths.Min(x => peaks.Once(x)), 0.02);
        Assert.InRange(Math.Abs(Tenths.MinBy(x => peaks.Once(x))![0] - 164), 50, 1000);
        Assert.True(new Hartmann6(context, new()).Once([0.20169, 0.150011, 0.476874, 0.275332, 0.311652, 0.6573]) > -2.8);
        Assert.True(policies.Min(x => inventory.Mean(x).Objective) < inventory.Mean([17, 36]).Objective - 1);
        Assert.True(Enumerable.Range(0, 5000).Min(_ => buses.Mean(buses.Info.Space.Sample(random)).Objective)
            < 0.95 * buses.Mean([10, 20, 30, 40, 50, 60, 70, 80, 90]).Objective);
    }
}
