using ExpensiveOptBench.Optimisers.Lattice;
using ExpensiveOptBench.Optimisers.Sampling;
using ExpensiveOptBench.Runner.Searching;
using static ExpensiveOptBench.Optimisers.Tests.NoisyFunction;

namespace ExpensiveOptBench.Optimisers.Tests;

public class LatticeMethodTests
{
    private static readonly Dictionary<string, Func<OptimiserContext, IOptimiser>> Methods = new()
    {
        ["random"] = context => new RandomSearch(context, new()),
        ["r-spline"] = context => new RSpline(context, new()),
        ["dsa"] = context => new Dsa(context, new()),
        ["spsa"] = context => new Spsa(context, new()),
        ["gmia"] = context => new Gmia(context, new()),
        ["rgmia"] = context => new RapidGmia(context, new()),
        ["guided-spline"] = context => new GuidedSpline(context, new()),
        ["guided-gmia"] = context => new GuidedGmia(context, new()),
    };

    public static TheoryData<string> All => [.. Methods.Keys.Where(id => id != "random")];

    [Theory]
    [MemberData(nameof(All))]
    public void Beats_random_search_on_a_noisy_bowl_of_integers(string id)
    {
        var bowl = new NoisyFunction(Integers(6, 30), x => Bowl(x, 8), noiseSd: 5, low: x => Bowl(x, 11));
        Assert.True(bowl.Values(Methods[id], 400, 5).Average() < 0.5 * bowl.Values(Methods["random"], 400, 5).Average());
    }

    [Theory]
    [MemberData(nameof(All))]
    public void On_two_switches_it_recommends_the_setting_that_it_has_seen_to_be_best(string id)
    {
        foreach (var (noise, sign) in new[] { (0, 1), (0, -1), (0.1, 1), (0.1, -1) })
        {
            var switches = new NoisyFunction(Integers(2, 1), x => sign * x.Sum(), noise, low: x => sign * x.Sum());
            Assert.All(switches.Values(Methods[id], 50, 3), value => Assert.Equal(Math.Min(0, 2 * sign), value));
        }
    }

    [Theory]
    [InlineData("dsa", 8)]
    [InlineData("spsa", 20)]
    public void Stochastic_approximation_notices_a_simulator_that_has_no_noise_and_does_not_say_so(string id, int budget)
    {
        // Noise this small is lost in the rounding of the values.
        var switches = new NoisyFunction(Integers(2, 1), x => 1 + x.Sum(), noiseSd: 1e-300);

        Assert.All(Enumerable.Range(0, 10).Select(seed => Trial.Run(switches, Methods[id], budget, seed)), trial =>
            Assert.Equal(trial.Evaluations.SkipLast(3).Min(seen => seen.Objective), trial.Assess(switches)));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(10, true)]
    public void Gmia_owns_to_being_a_variant_where_it_has_to_search_in_slices(int dimension, bool isVariant) =>
        Assert.Equal(isVariant, FieldSearch.Departure(new(Integers(dimension, 30), 100), new()) is not null);

    [Theory, Long]
    [InlineData("gmia")]
    [InlineData("rgmia")]
    public void On_a_lattice_that_can_be_factored_it_beats_random_search_among_several_valleys(string id)
    {
        static double Ridges(Point x) => (0.05 * Bowl(x, 18)) - (3 * x.Sum(v => Math.Cos((v - 18) / 2)));
        var problem = new NoisyFunction(Integers(2, 24), Ridges, noiseSd: 1);
        Assert.True(problem.Values(Methods[id], 200, 8).Average() < problem.Values(Methods["random"], 200, 8).Average());
    }

    [Theory, Long]
    [InlineData("r-spline")]
    [InlineData("gmia")]
    [InlineData("guided-spline")]
    [InlineData("guided-gmia")]
    public void Trades_along_a_binding_limit_to_the_exact_optimum(string id)
    {
        // Lagrange: equal slopes 2 (x - target) on the limit put each variable 10 below its target.
        double[] targets = [15, 20, 25, 40];
        double Shortfall(Point x) => x.Zip(targets, (value, target) => Math.Pow(value - target, 2)).Sum();
        var problem = new NoisyFunction(
            Integers(4, 60, LinearConstraint.AtMost("fleet", [1, 1, 1, 1], 60)), Shortfall, 0, Shortfall);
        Assert.Equal([5, 10, 15, 30], Trial.Run(problem, Methods[id], 600).Recommendation);
    }

    [Theory, Long]
    [MemberData(nameof(All))]
    public void The_units_of_the_objective_do_not_change_the_answer(string id)
    {
        // Powers of two scale without rounding.
        Point Answer(double unit) =>
            Trial.Run(new NoisyFunction(Integers(4, 30), x => unit * Bowl(x, 8), unit, x => Bowl(x, 9)), Methods[id], 80)
                .Recommendation;

        Assert.Equal(Answer(1), Answer(Math.ScaleB(1, 660)));
        Assert.Equal(Answer(1), Answer(Math.ScaleB(1, -60)));
    }

    [Theory, Long]
    [MemberData(nameof(All))]
    public void Leaves_a_start_where_the_simulator_fails(string id)
    {
        var problem = new NoisyFunction(Integers(2, 30), x => x[0] > 9 ? double.NaN : Bowl(x, 4), 0.1, x => Bowl(x, 20));
        Assert.All(problem.Values(Methods[id], 300, 3), value => Assert.InRange(value, 0, 10));
    }

    [Fact]
    public void R_spline_shares_random_numbers_within_an_iteration_and_takes_more_and_fresh_ones_for_the_next()
    {
        var trial = Trial.Run(new NoisyFunction(Integers(2, 30), x => Bowl(x, 8), 1), Methods["r-spline"], 500);

        // 2, 3 and 3 replications: 2 times 1.1 to the power 0, 1 and 2, rounded up.
        foreach (var (first, count) in new[] { (0, 2), (2, 3), (5, 3) })
        {
            var points = trial.Evaluations.Where(row => row.Replication >= first && row.Replication < first + count)
                .GroupBy(row => Point.Of(row.X), row => (int)row.Replication).ToList();
            Assert.True(points.Count > 3);
            Assert.All(points, replications => Assert.Equal(Enumerable.Range(first, count), replications));
        }
    }

    [Fact]
    public void R_spline_schedules_buses_to_within_three_per_cent()
    {
        var buses = KnownOptimum.Problem("bus-scheduling");
        Assert.InRange(Trial.Run(buses, Methods["r-spline"], 10_000).Assess(buses), 5000, 5150);
    }

    [Fact, Long]
    public void Gmia_finds_an_inventory_policy_close_to_the_best()
    {
        var inventory = KnownOptimum.Problem("inventory");
        Assert.InRange(Trial.Run(inventory, Methods["gmia"], 5000).Assess(inventory), 106.168, 106.168 + 0.3);
    }

    [Theory]
    [InlineData(2, 12)]
    [InlineData(6, 12)]
    public void Gmia_stops_early_within_its_tolerance_on_a_whole_lattice_and_in_slices(int dimension, int max)
    {
        var bowl = new NoisyFunction(Integers(dimension, max), x => Bowl(x, 4), noiseSd: 0.2);
        var trial = Trial.Run(bowl, context => new Gmia(context, new() { Tolerance = 0.5, Replications = 3 }), 20_000);
        Assert.InRange(trial.Evaluations.Count, 1, 10_000);
        Assert.InRange(trial.Assess(bowl), 0, 0.5);
    }

    [Theory, Long]
    [InlineData("guided-spline", "r-spline")]
    [InlineData("guided-gmia", "gmia")]
    public void With_a_biased_cheap_model_it_needs_half_the_budget_of_its_parent(string guided, string parent)
    {
        var problem = new NoisyFunction(Integers(8, 200), x => Valley(x, 60), noiseSd: 20, low: x => 0.5 * Valley(x, 70));
        Assert.True(problem.Values(Methods[guided], 200, 6).Average() <= problem.Values(Methods[parent], 400, 6).Average());
    }

    [Theory, Long]
    [InlineData("guided-spline", "r-spline")]
    [InlineData("guided-gmia", "gmia")]
    public void With_a_misleading_cheap_model_it_is_no_worse_than_its_parent(string guided, string parent)
    {
        var problem = new NoisyFunction(Integers(5, 40), x => Bowl(x, 12), noiseSd: 3, low: x => -Bowl(x, 14));
        double[] losses =
            [.. problem.Values(Methods[guided], 300, 16).Zip(problem.Values(Methods[parent], 300, 16), (a, b) => a - b)];
        var mean = losses.Average();
        Assert.True(mean <= 2 * Math.Sqrt(losses.Sum(loss => Math.Pow(loss - mean, 2)) / 15 / 16));
    }

    [Fact]
    public void Refuting_a_cheap_minimum_does_not_leave_guided_spline_on_a_coarser_mesh_than_its_parent()
    {
        var problem = new NoisyFunction(Integers(1, 1000), x => Bowl(x, 390), noiseSd: 1, low: x => Bowl(x, 900));
        double SecondMesh(string id, int seed) => Trial.Run(problem, Methods[id], 100, seed).Traces.ElementAt(1).Cells
            .Single(cell => cell.Name == "mesh").Number;

        Assert.All(
            Enumerable.Range(0, 10),
            seed => Assert.InRange(SecondMesh("guided-spline", seed), 0, SecondMesh("r-spline", seed)));
    }

    private static double Bowl(Point x, double centre) => x.Sum(v => Math.Pow(v - centre, 2));

    // Steep across the diagonal and shallow along it.
    private static double Valley(Point x, double centre) =>
        (0.1 * Bowl(x, centre)) + x.Zip(x.Skip(1), (a, b) => Math.Pow(a - b, 2)).Sum();
}
