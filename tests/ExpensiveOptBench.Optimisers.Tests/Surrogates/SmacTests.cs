using ExpensiveOptBench.Optimisers.Forest;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests;

public sealed class SmacTests
{
    [Theory]
    [InlineData(-2, -1.5, 0.7)]
    [InlineData(-1, -3, 1.5)]
    public void Expected_improvement_matches_its_integral(double level, double mean, double deviation)
    {
        var integral = Enumerable.Range(-8000, 16_000).Select(k => k / 1000.0).Sum(z =>
            Math.Max(Math.Exp(level) - Math.Exp(mean + (deviation * z)), 0) * Math.Exp(-z * z / 2) / Math.Sqrt(Math.Tau) / 1000);
        Assert.Equal(integral, ChallengerSearch.ExpectedImprovement(level, new(mean, deviation)), 1e-7);
    }

    [Fact]
    public void Costs_start_as_far_below_the_least_value_as_the_fifth_percentile_is_above_it()
    {
        // Of 11 values the 5th percentile is halfway between the first two, at 12. So 8 maps to 0, and 28 to 1.
        var costs = RunHistory.Costs([10, 14, 18, 18, 18, 18, 18, 18, 18, 28, double.PositiveInfinity]);
        Assert.Equal([0.1, 0.3, 0.5, 1], costs.Select(cost => Math.Round(cost, 8)).Distinct());
    }

    [Fact]
    public void An_inactive_variable_has_a_code_of_its_own()
    {
        var space = new Space([
            Variable.Categorical("kind", "a", "b", "c"),
            Variable.Continuous("x", 0, 10).When("kind", "c"), Variable.Categorical("y", "p", "q").When("kind", "a"),
        ]);
        Assert.Equal([2, 0.25, -1], RunHistory.Encode(space, [2, 2.5, 1], new double[3]));
        Assert.Equal([0, -1, 1], RunHistory.Encode(space, [0, 2.5, 1], new double[3]));
    }

    [Fact]
    public void A_full_tree_reproduces_its_data_and_a_leaf_holds_the_log_of_the_mean()
    {
        var random = new RandomStream(1);
        double[][] rows = [.. Enumerable.Range(0, 200).Select(i => new[] { (i % 2) - 1, i / 2.0 % 1, i / 2 })];
        double[] costs = [.. rows.Select(_ => random.NextDouble(0.01, 1))];
        var grower = new TreeGrower([.. rows, rows[0]], [.. costs, 3 * costs[0]], [false, false, true], 1, random);

        var forest = new RandomForest([grower.Grow([.. Enumerable.Range(0, 201)])]);

        Assert.Equal(Math.Log(2 * costs[0]), forest.Predict(rows[0]).Mean, 1e-12);
        Assert.All(Enumerable.Range(1, 199), i => Assert.Equal(Math.Log(costs[i]), forest.Predict(rows[i]).Mean, 1e-12));
    }

    [Fact]
    public void A_forest_gives_the_mean_and_spread_of_its_trees()
    {
        var forest = new RandomForest([[new(0, 1)], [new(0, 0.5, Left: 1), new(0, 1), new(0, 5)]]);
        Assert.Equal([new(1, 0), new(3, 2)], [forest.Predict([0.4]), forest.Predict([0.6])]);
    }

    [Fact]
    public void A_challenger_doubles_its_seeds_and_takes_over_only_when_better_on_all()
    {
        var race = new Intensifier(mostSeeds: 8, firstSeed: 0, sharesNumbers: true, new(1));
        List<Request> runs = [];
        void Run(double challenger, int count)
        {
            for (var n = 0; n < count; n++)
            {
                runs.Add(race.Next(() => [challenger]));
                race.Tell(runs[^1].Point, runs[^1].FirstReplication!.Value, runs[^1].Point[0] - runs[^1].FirstReplication!.Value);
            }
        }

        // Each of seven losers gets one run, and earns the incumbent one.
        Run(100, 1);
        Enumerable.Range(101, 7).ToList().ForEach(loser => Run(loser, 2));
        Assert.Equal(8, runs.Count(run => run.Point[0] == 100));
        Assert.Equal(8, runs.DistinctBy(run => run.Point).Count());

        Run(99, 7);
        Assert.Equal([100], race.Incumbent!);
        Run(99, 1);
        Assert.Equal([99], race.Incumbent!);
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7], runs[^8..].Select(run => run.FirstReplication!.Value).Order());
    }

    [Theory]
    [InlineData(null)]
    [InlineData(4)]
    public void Noise_that_common_numbers_cancel_does_not_hide_the_optimum(int? workers)
    {
        var answers = Enumerable.Range(0, 4).Select(seed =>
            Trial.Run(new SharedNoise(), BuiltIn.Optimiser("smac"), 200, seed, workers).Recommendation);
        Assert.All(answers, answer => Assert.Equal([3, 2], answer));
    }

    [Fact]
    public void Under_noise_it_replicates_once_a_small_space_is_used_up()
    {
        var problem = new NoisyFunction(NoisyFunction.Integers(1, 3), x => Math.Abs(x[0] - 2), noiseSd: 0.5);
        var trial = Trial.Run(problem, BuiltIn.Optimiser("smac"), 100);
        Assert.Equal(100, trial.Evaluations.DistinctBy(one => (one.X[0], one.Replication)).Count());
        Assert.Equal([2], trial.Recommendation);
    }

    // The noise is a hundred times the step between neighbours, and the same at every point.
    private sealed class SharedNoise : IProblem
    {
        public ProblemInfo Info { get; } = new(new([Variable.Integer("n", 0, 9), Variable.Categorical("c", "a", "b", "c", "d")]));

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
            Math.Abs(point[0] - 3) + (point[1] == 2 ? 0 : 1) + (100 * streams["noise"].NextNormal());
    }
}
