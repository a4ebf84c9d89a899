using ExpensiveOptBench.Optimisers.Bayesian;
using ExpensiveOptBench.Optimisers.Metamodel;
using ExpensiveOptBench.Optimisers.Sampling;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests;

public sealed class SurrogateMethodTests
{
    private static readonly Dictionary<string, Func<OptimiserContext, IOptimiser>> Methods = new()
    {
        ["random"] = context => new RandomSearch(context, new()),
        ["tpe"] = context => new Tpe(context, new()),
        ["hyperopt"] = context => new Tpe(context, new() { Preset = TpePreset.Hyperopt }),
        ["gp-bo"] = context => new GpBo(context, new()),
        ["bayesian-optimization"] = context => new GpBo(context, new() { Preset = GpBoPreset.BayesianOptimization }),
        ["rre"] = context => new Rre(context, new()),
        ["turbo"] = BuiltIn.Optimiser("turbo"),
        ["smac"] = BuiltIn.Optimiser("smac"),
        ["mfsko"] = context => new Mfsko(context, new()),
        ["gibbon"] = context => new Gibbon(context, new()),
        ["gibbon in batches"] = context => new Gibbon(context, new() { BatchSize = 3 }),
        ["metamodel-tr"] = context => new MetamodelTrustRegion(context, new()),
    };

    [Theory, Long]
    [InlineData("tpe", "branin", 50, 0.65)]
    [InlineData("tpe", "hartmann6", 100, -3.10)]
    [InlineData("gp-bo", "branin", 50, 0.405)]
    [InlineData("gp-bo", "hartmann6", 100, -3.19)]
    [InlineData("turbo", "hartmann6", 100, -3.10)]
    [InlineData("smac", "hartmann6", 200, -3.10)]
    public void The_median_run_comes_close_to_the_known_optimum(string id, string name, int budget, double target)
    {
        var problem = KnownOptimum.Problem(name);
        var values = Enumerable.Range(0, 11).Select(seed => Trial.Run(problem, Methods[id], budget, seed).Assess(problem));
        Assert.InRange(values.Order().ElementAt(5), double.MinValue, target);
    }

    [Theory]
    [InlineData("tpe", 100)]
    [InlineData("hyperopt", 150)]
    [InlineData("gp-bo", 40)]
    [InlineData("bayesian-optimization", 40)]
    [InlineData("rre", 100)]
    [InlineData("turbo", 60)]
    [InlineData("smac", 100)]
    public void Beats_random_search_on_mixed_variables_under_a_linear_constraint(string id, int budget)
    {
        var space = new Space(
            [
                Variable.Continuous("u", 0, 4), Variable.Continuous("v", 0, 4),
                Variable.Integer("n", 0, 6), Variable.Categorical("c", "a", "b", "c"),
            ],
            [LinearConstraint.AtMost("total", [1, 1, 1, 0], 6)]);
        var problem = new NoisyFunction(space, x => x.Take(3).Sum(v => Math.Pow(v - 2.1, 2)) + Math.Abs(x[3] - 1), noiseSd: 0);
        var reached = problem.Values(Methods[id], budget, 6).Average();
        Assert.True(reached < 0.7 * problem.Values(Methods["random"], budget, 6).Average());
    }

    [Theory, Long]
    [InlineData("mfsko")]
    [InlineData("gibbon")]
    [InlineData("gibbon in batches")]
    [InlineData("metamodel-tr")]
    public void With_a_biased_cheap_model_it_beats_random_search_and_the_cheap_optimum(string id)
    {
        static double Bowl(Point x, double centre) => x.Sum(v => (v - centre) * (v - centre));
        var problem = new NoisyFunction(Cube(3), x => Bowl(x, 0.3), noiseSd: 0.002, low: x => (2 * Bowl(x, 0.4)) + 1);
        var reached = problem.Values(Methods[id], 30, 3).Average();
        Assert.True(reached < 0.3 * problem.Values(Methods["random"], 30, 10).Average());
        Assert.True(reached < 0.3 * Bowl([0.4, 0.4, 0.4], 0.3));
    }

    [Fact]
    public void Cheap_evaluations_stop_at_their_limit()
    {
        static double Wave(Point x) => Math.Sin(9 * x[0]) * x[1];
        var problem = new NoisyFunction(Cube(2), Wave, noiseSd: 0.1, low: Wave);
        var trial = Trial.Run(problem, context => new Mfsko(context, new() { InitialPoints = 10, CheapEvaluations = 15 }), 20);
        Assert.InRange(trial.Evaluations.Count, 19 + 11, 19 + 25);
    }

    [Fact]
    public void Gp_bo_finds_the_floor_of_a_valley_that_spans_ten_orders_of_magnitude()
    {
        var problem = new NoisyFunction(Cube(2), x => Math.Exp(25 * double.Hypot(x[0] - 0.3, x[1] - 0.4)), noiseSd: 0);
        Assert.All(problem.Values(Methods["gp-bo"], 50, 3), value => Assert.InRange(value, 1, 1.2));
    }

    [Fact]
    public void Gp_bo_closes_in_on_an_optimum_at_the_edge_of_a_failing_region()
    {
        var problem = new NoisyFunction(Cube(2), x => x[0] < 0.4 ? double.NaN : x[0] + Math.Pow(x[1] - 0.5, 2), noiseSd: 0);
        Assert.All(problem.Values(Methods["gp-bo"], 50, 3), value => Assert.InRange(value, 0.4, 0.43));
    }

    [Theory]
    [InlineData(0, 1.01)]
    [InlineData(0.1, 1.1)]
    public void Gp_bo_recommends_a_cheap_point_that_truly_meets_a_stochastic_constraint(double noiseSd, double dearest)
    {
        var problem = new Staffing(noiseSd);
        var plans = Enumerable.Range(0, 6).Select(seed => Trial.Run(problem, Methods["gp-bo"], 80, seed).Recommendation).ToList();
        Assert.All(plans, plan => Assert.InRange(Staffing.Wait(plan), 0, 1));
        Assert.InRange(plans.Average(plan => plan.Sum()), 1, dearest);
    }

    [Theory, Long]
    [InlineData("random")]
    [InlineData("tpe")]
    [InlineData("rre")]
    [InlineData("turbo")]
    [InlineData("smac")]
    public void A_method_that_searches_by_merit_does_not_recommend_a_lucky_point_from_beyond_a_noisy_limit(string id)
    {
        var problem = new Staffing(noiseSd: 0.1);
        var plans = Enumerable.Range(0, 10).Select(seed => Trial.Run(problem, Methods[id], 150, seed).Recommendation).ToList();
        Assert.InRange(plans.Count(plan => Staffing.Wait(plan) <= 1), 9, 10);
        Assert.InRange(plans.Average(plan => plan.Sum()), 1, 1.25);
    }

    [Fact, Long]
    public void The_cautious_recommendation_still_gains_from_more_points_than_its_model_holds()
    {
        var problem = new Staffing(noiseSd: 0.001);
        double Cost(int budget) =>
            Enumerable.Range(0, 4).Average(seed => Trial.Run(problem, Methods["random"], budget, seed).Recommendation.Sum());
        Assert.InRange(Cost(20_000) - 1, 0, 0.5 * (Cost(320) - 1));
    }

    private static Space Cube(int dimension) =>
        new(Enumerable.Range(0, dimension).Select(j => Variable.Continuous($"x{j}", 0, 1)));

    // The wait is 1 at (0.5, 0.5), and is more at any other point that costs 1 or less.
    private sealed class Staffing(double noiseSd) : IProblem
    {
        public ProblemInfo Info { get; } = new(Cube(2))
        {
            Fidelities = [Fidelity.High with { IsDeterministic = noiseSd == 0 }],
            Outputs = ["wait"],
            StochasticConstraints = [new("wait", 1)],
        };

        public static double Wait(Point x) => x.Sum(staff => 0.3 / (staff + 0.1));

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
            new(point.Sum(), Wait(point) * (1 + (noiseSd * streams["wait"].NextNormal())));
    }
}
