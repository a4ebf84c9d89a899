using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests;

public class ContinuousMethodTests
{
    public static TheoryData<string> All => ["cma-es", "bobyqa", "nelder-mead", "astro-df"];

    [Theory]
    [MemberData(nameof(All))]
    public void It_begins_at_the_start_and_solves_a_bowl_of_every_kind_of_variable(string id)
    {
        Variable[] variables =
        [
            Variable.Continuous("rate", 1e-6, 1, Scale.Log), Variable.Integer("beds", 0, 40), Variable.Continuous("fixed", 2, 2),
            Variable.Categorical("switch", "off", "on"), Variable.Continuous("share", 0, 1),
        ];
        var space = new Space(variables, start: [0.37, 31, 2, 0, 0.9]);
        var bowl = new NoisyFunction(space, x => Squares(Math.Log10(x[0]) + 4, (x[1] - 7) / 10, x[3] - 1, x[4] + 1), noiseSd: 0);

        var trial = Run(bowl, id, 600);

        Assert.Equal(space.Start, trial.Evaluations[0].X);
        Assert.Equal(1, trial.Assess(bowl), 1e-4);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void It_finds_a_minimum_that_lies_on_a_linear_constraint(string id)
    {
        // The nearest point to (0.9, 0.7, 0.5) on the plane of sum 1.2 is 0.3 less in each variable.
        foreach (var lower in new[] { 1.2, double.NegativeInfinity })
        {
            var space = new Space(Cube(3), [new("sum", [1, 1, 1], lower, 1.2)]);
            var bowl = new NoisyFunction(space, x => Squares(x[0] - 0.9, x[1] - 0.7, x[2] - 0.5), noiseSd: 0);
            Assert.Equal(0.27, Run(bowl, id, 400).Assess(bowl), 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Restarts_use_the_budget_and_leave_the_first_valley(string id)
    {
        var valleys = new NoisyFunction(new(Cube(1), start: [0]), x => Math.Min(Squares(x[0]), Squares(x[0] - 0.9) - 0.01), 0);

        var trial = Run(valleys, id, 500);

        Assert.Equal(500, trial.Evaluations.Select(one => one.X[0]).Distinct().Count());
        Assert.Equal(-0.01, trial.Assess(valleys), 1e-8);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void On_a_small_lattice_it_pays_for_no_point_twice_and_ends(string id)
    {
        var lattice = new NoisyFunction(NoisyFunction.Integers(2, 3), x => Squares(x[0] - 3, x[1]), noiseSd: 0);

        var trial = Run(lattice, id, 1000);

        Assert.Distinct(trial.Evaluations.Select(one => Point.Of(one.X)));
        Assert.Equal([3, 0], trial.Recommendation);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void It_gets_away_from_a_start_that_fails(string id)
    {
        var space = new Space(Cube(2), start: [1, 1]);
        var bowl = new NoisyFunction(space, x => x[0] > 0.4 ? double.NaN : Squares(x[0] - 0.3, x[1] - 0.6), noiseSd: 0);
        Assert.InRange(Run(bowl, id, 400).Assess(bowl), 0, 1e-4);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Under_noise_its_answer_is_better_than_its_luckiest_observation(string id)
    {
        static double Bowl(Point x) => Squares(x[0] - 0.2, x[1] - 0.7);
        var bowl = new NoisyFunction(new(Cube(2)), Bowl, noiseSd: 0.05);

        Trial[] trials = [.. Enumerable.Range(0, 10).Select(seed => Run(bowl, id, 600, seed))];

        var luckiest = trials.Average(trial => Bowl(Point.Of(trial.Evaluations.MinBy(one => one.Objective)!.X)));
        Assert.InRange(trials.Average(trial => trial.Assess(bowl)), 0, luckiest);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Common_random_numbers_cancel_a_noise_that_all_points_share(string id)
    {
        var problem = new SharedNoise(isLimited: false);
        var distances = Enumerable.Range(0, 5).Select(seed => Run(problem, id, 400, seed).Recommendation)
            .Select(x => Squares(x[0] - 0.2, x[1] - 0.7));
        Assert.InRange(distances.Average(), 0, 1e-3);
    }

    [Theory, Long]
    [MemberData(nameof(All))]
    public void Under_a_noisy_limit_a_lucky_sample_path_seldom_makes_its_answer_infeasible(string id)
    {
        var problem = new SharedNoise(isLimited: true);

        double[] answers = [.. Enumerable.Range(0, 20).Select(seed => Run(problem, id, 200, seed).Recommendation[0])];

        Assert.InRange(answers.Count(x => x < 0.5), 0, 3);
        Assert.InRange(answers.Order().ElementAt(10), 0.5, 0.65);
    }

    [Fact]
    public void The_lq_model_fills_every_slot()
    {
        var context = new OptimiserContext(new(new(Cube(5)), 100), new(1)) { Parallel = 4 };
        var optimiser = BuiltIn.Optimiser("cma-es")(context);
        var sizes = new List<int>();
        for (var n = 0; n < 12; n++)
        {
            var batch = optimiser.Ask();
            sizes.Add(batch.Count);
            optimiser.Tell([.. batch.Select(one => new Observation(one.Point, Fidelity.High, n, Squares([.. one.Point])))]);
        }

        Assert.All(sizes.Skip(1), size => Assert.Equal(0, size % 4));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void It_declines_three_categories_and_names_the_variable(string id)
    {
        var task = new SearchTask(new([Variable.Categorical("rule", "a", "b", "c")]), 100);
        var refusal = Assert.Throws<InputException>(() => BuiltIn.Optimiser(id)(new(task, new(1))));
        Assert.Contains("\"rule\" is categorical", refusal.Message);
    }

    private static Trial Run(IProblem problem, string id, int budget, int seed = 0) =>
        Trial.Run(problem, BuiltIn.Optimiser(id), budget, seed);

    private static double Squares(params double[] terms) => terms.Sum(term => term * term);

    private static IEnumerable<Variable> Cube(int d) => Enumerable.Range(0, d).Select(j => Variable.Continuous($"x{j}", 0, 1));

    /// <summary>A bowl whose noise depends on the replication alone. The limit holds where x0 is at least one half.</summary>
    private sealed class SharedNoise(bool isLimited) : IProblem
    {
        public ProblemInfo Info { get; } = new(new(Cube(2), start: [0.9, 0.1]))
        {
            Outputs = ["shortfall"],
            StochasticConstraints = isLimited ? [new("shortfall", 0.5)] : [],
        };

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
        {
            var noise = streams["noise"].NextNormal();
            return new(Squares(point[0] - 0.2, point[1] - 0.7) + (isLimited ? 0 : noise), 1 - point[0] + (0.05 * noise));
        }
    }
}
