using ExpensiveOptBench.Optimisers.Recursive;
using ExpensiveOptBench.Problems.Ems;
using ExpensiveOptBench.Problems.HomelessCare;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests.Recursive;

public sealed class RecursiveOptimiserTests
{
    private static readonly Space Square = new([Variable.Continuous("x", 0, 10), Variable.Continuous("y", 0, 10)]);

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-18, 0)]
    [InlineData(1e200, 0)]
    [InlineData(1, 1e6)]
    public void It_finds_the_bottom_of_a_bowl_in_any_units(double scale, double shift)
    {
        var bowl = new Formula(new(Square), (x, _) => shift + (scale * (Math.Pow(x[0] - 1.3, 2) + Math.Pow(x[1] - 6.1, 2))));

        var best = Run(bowl, 300).Recommendation;

        Assert.Equal(1.3, best[0], 0.05);
        Assert.Equal(6.1, best[1], 0.05);
    }

    [Fact]
    public void It_reaches_the_best_vertex_under_an_equality()
    {
        var shares = new Space(
            "abc".Select(name => Variable.Integer($"{name}", 0, 20)), [LinearConstraint.EqualTo("all", [1, 1, 1], 30)]);

        var best = Run(new Formula(new(shares), (x, _) => (3 * x[0]) + x[1] + (2 * x[2])), 150).Recommendation;

        Assert.Equal(Point.Of(0, 20, 10), best);
    }

    [Fact]
    public void It_leaves_a_start_where_the_simulator_fails()
    {
        var best = Run(new Formula(new(Square), (x, _) => x[0] > 1.5 ? double.NaN : x[0] + x[1]), 300).Recommendation;

        Assert.Equal(0, best[0] + best[1], 0.01);
    }

    [Fact]
    public void Variables_take_turns_when_a_design_cannot_hold_them_all()
    {
        var space = new Space(Enumerable.Range(0, 12).Select(j => Variable.Integer($"x{j}", 0, 2)));

        var trial = Trial.Run(
            new Formula(new(space), (x, _) => x.Sum()), context => new RecursiveOptimiser(context, new() { MaxCorners = 8 }), 60);

        Assert.Equal(0, trial.Recommendation.Sum());
    }

    [Fact, Long]
    public void Its_answer_is_near_a_noisy_limit_and_rarely_over_it()
    {
        // The least of x + 4y with 100 / x + 100 / y <= 45 is 20, at (20/3, 10/3).
        static double Wait(Point x) => (100 / x[0]) + (100 / x[1]);
        var info = new ProblemInfo(new([Variable.Continuous("x", 1, 20), Variable.Continuous("y", 1, 20)]))
        {
            Outputs = ["wait"],
            StochasticConstraints = [new("wait", 45) { Penalty = 2 }],
        };
        var problem = new Formula(info, (x, random) => new(x[0] + (4 * x[1]), Wait(x) + (4 * random.NextNormal())));

        var answers = Enumerable.Range(0, 40).Select(seed => Run(problem, 300, seed).Recommendation).ToList();

        Assert.InRange(answers.Count(x => Wait(x) > 45), 0, 2);
        Assert.InRange(answers.Average(x => x[0] + (4 * x[1])), 20, 23);
    }

    [Fact, Long]
    public void Without_a_planning_model_it_beats_random_plans_for_homeless_care_and_for_ambulances() => Assert.All<IProblem>(
        [new HomelessCareProblem(new(), new()), new EmsProblem(new(), new())],
        problem =>
        {
            var random = new RandomStream(1);
            var randomPlans = Enumerable.Range(0, 30).Select(_ => problem.Info.Space.Sample(random));

            var value = Run(problem, 300).Assess(problem, 10);

            Assert.InRange(value, 0, randomPlans.Min(plan => problem.Simulate(plan, Fidelity.High, new(0)).Objective));
        });

    [Fact]
    public void The_same_seed_makes_the_same_requests()
    {
        var problem = new Formula(new(Square), (x, random) => Math.Abs(x[0] - x[1] - 2) + random.NextNormal());
        IEnumerable<double> Requested() => Run(problem, 200).Evaluations.SelectMany(run => run.X);

        Assert.Equal(Requested(), Requested());
    }

    [Fact]
    public void A_budget_of_one_recommends_the_start() =>
        Assert.Equal(Square.Start, Run(new Formula(new(Square), (x, _) => x[0]), 1).Recommendation);

    private static Trial Run(IProblem problem, decimal budget, long seed = 0) =>
        Trial.Run(problem, context => new RecursiveOptimiser(context, new()), budget, seed);

    private sealed record Formula(ProblemInfo Info, Func<Point, RandomStream, Outcome> Value) : IProblem
    {
        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => Value(point, streams["noise"]);
    }
}
