using ExpensiveOptBench.Optimisers.Sampling;
using ExpensiveOptBench.Optimisers.Selection;
using ExpensiveOptBench.Runner.Searching;
using static ExpensiveOptBench.Optimisers.Tests.NoisyFunction;

namespace ExpensiveOptBench.Optimisers.Tests;

public class SelectionMethodTests
{
    private static readonly Dictionary<string, Func<OptimiserContext, IOptimiser>> Methods = new()
    {
        ["random"] = context => new RandomSearch(context, new()),
        ["kn"] = context => new KimNelson(context, new()),
        ["ocba"] = context => new Ocba(context, new()),
        ["adaptive-random"] = context => new AdaptiveRandomSearch(context, new()),
        ["mo2tos"] = context => new Mo2tos(context, new()),
        ["mo2tos-cluster"] = context => new Mo2tosCluster(context, new()),
    };

    [Fact]
    public void Kn_keeps_its_promise_over_a_thousand_trials_of_the_least_favourable_case()
    {
        // Every other system trails the best by exactly the indifference zone.
        var slippage = new NoisyFunction(Integers(1, 4), x => x[0] == 3 ? 0 : 1, noiseSd: 1.5);
        var values = slippage.Values(
            context => new KimNelson(context, new() { IndifferenceZone = 1, Alpha = 0.05 }), 100_000, 1000);
        Assert.InRange(values.Count(value => value == 0), 950, 999);
    }

    [Fact]
    public void Kn_ends_after_the_first_stage_when_all_systems_are_equal() =>
        Assert.Equal(50, Trial.Run(new NoisyFunction(Integers(1, 4), _ => 1e9, 1e-30), Methods["kn"], 1000).Evaluations.Count);

    [Theory]
    [InlineData("kn")]
    [InlineData("ocba")]
    public void Beats_random_search_among_a_few_noisy_choices(string id)
    {
        var space = new Space([Variable.Categorical("policy", [.. "abcdefghijkl".Select(name => $"{name}")])]);
        AssertBeatsRandom(id, new(space, x => Math.Abs(x[0] - 2), noiseSd: 3), budget: 600);
    }

    [Fact]
    public void Ocba_gives_most_replications_to_the_two_that_are_hard_to_tell_apart()
    {
        var trial = Trial.Run(new NoisyFunction(Integers(1, 9), x => x[0] < 2 ? 0.1 * x[0] : 3, 1), Methods["ocba"], 1000);
        Assert.InRange(trial.Evaluations.Count(row => row.X[0] < 2), 850, 960);
    }

    [Fact]
    public void Adaptive_random_search_beats_random_search_on_a_noisy_mixed_space()
    {
        var space = new Space(
            [Variable.Continuous("a", 0, 10), Variable.Integer("b", 0, 20), Variable.Categorical("c", "p", "q", "r")]);
        AssertBeatsRandom("adaptive-random", new(space, x => Math.Pow(x[0] - 2, 2) + Math.Abs(x[1] - 3) + (3 * x[2]), 1), 200);
    }

    [Theory, Long]
    [InlineData("mo2tos")]
    [InlineData("mo2tos-cluster")]
    public void Beats_random_search_when_the_cheap_model_ranks_well(string id) =>
        AssertBeatsRandom(id, new(Integers(4, 20), x => x.Sum(v => (v - 5) * (v - 5)), 3, x => x.Sum(v => Math.Abs(v - 6))), 100);

    [Fact]
    public void An_increasing_transform_of_the_cheap_model_changes_nothing_for_mo2tos()
    {
        static IEnumerable<double> Simulated(Func<double, double> transform)
        {
            var waves = new NoisyFunction(Integers(1, 499), x => Math.Sin(x[0] / 40), 0.1, x => transform(Math.Sin(x[0] / 41)));
            return Trial.Run(waves, Methods["mo2tos"], 60).Evaluations.Where(row => row.Fidelity == 0).Select(row => row.X[0]);
        }

        Assert.Equal(Simulated(low => low), Simulated(low => Math.Exp(5 * low) - 7));
    }

    [Theory]
    [InlineData("mo2tos")]
    [InlineData("mo2tos-cluster")]
    public void Without_noise_a_budget_for_every_point_finds_the_optimum_however_misleading_the_ranks(string id)
    {
        var trial = Trial.Run(KnownOptimum.Problem("sine-peaks", """{ "lowShift": 5 }"""), Methods[id], 1001 * 1.001m);
        Assert.Equal([164], trial.Recommendation);
        Assert.Equal([1001, 1001], trial.Evaluations.CountBy(row => row.Fidelity).Select(count => count.Value));
    }

    [Theory]
    [InlineData("mo2tos")]
    [InlineData("mo2tos-cluster")]
    public void Points_where_the_cheap_model_fails_are_still_tried(string id)
    {
        var problem = new NoisyFunction(Integers(1, 99), x => x[0], 0, x => x[0] < 10 ? double.NaN : x[0]);
        Assert.Equal([0], Trial.Run(problem, Methods[id], 60).Recommendation);
    }

    private static void AssertBeatsRandom(string id, NoisyFunction problem, decimal budget) =>
        Assert.True(problem.Values(Methods[id], budget, 20).Average() < problem.Values(Methods["random"], budget, 20).Average());
}
