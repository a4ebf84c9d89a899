using ExpensiveOptBench.Numerics;
using ExpensiveOptBench.Optimisers.Portfolio;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests.Portfolio;

/// <summary>On problems that are not among the built-ins, with optima known in closed form.</summary>
public sealed class PortfolioTests
{
    private static readonly Space Cube = new(Enumerable.Range(0, 4).Select(j => Variable.Continuous($"x{j}", -2, 2)));

    [Fact]
    public async Task Evolution_follows_a_constraint_to_the_Lagrangian_optimum()
    {
        var space = new Space(Cube.Variables, [LinearConstraint.AtLeast("plane", [1, 2, 3, 4], 6)]);
        var evolution = new Evolution(new FeatureMap(space), new RandomStream(1), points =>
            Task.FromResult<IReadOnlyList<Fitness>>([.. points.Select(x => new Fitness(0, Vectors.Dot(x.Span, x.Span)))]));

        Assert.Equal(36.0 / 30, (await evolution.Search(2000))[0].Fitness.Value, 1e-3);
    }

    [Theory, Long]
    [InlineData("auto", 0.3, 1)]
    [InlineData("auto", 0, -1)]
    [InlineData("auto", 0, 0)]
    [InlineData("warm-start", 0.3, 1)]
    public void It_beats_random_search_with_a_shifted_reversed_or_absent_cheap_model(string id, double shift, double sign)
    {
        var problem = new Bowl(shift, sign);
        Assert.InRange(MedianValue(problem, id), 0, MedianValue(problem, "random") / 3);
    }

    [Fact]
    public void Auto_stops_paying_for_a_cheap_model_that_ranks_badly() =>
        Assert.InRange(Run(new Bowl(0, -1), "auto", 0).Evaluations.Count(evaluation => evaluation.Fidelity == 1), 1, 10);

    [Fact, Long]
    public void Auto_ends_just_inside_a_noisy_limit_that_the_cheap_model_understates()
    {
        // The true wait is 100 / servers, so 10 is the fewest that meet the limit; the cheap model says 7.
        var answers = Enumerable.Range(0, 5).Select(seed => Run(new Queue(), "auto", seed).Recommendation[0]);
        Assert.All(answers, servers => Assert.InRange(servers, 10, 11));
    }

    [Fact]
    public void Warm_start_hands_its_options_on_and_keeps_within_its_radius()
    {
        var trial = Run(
            new Bowl(0, 1),
            "warm-start",
            0,
            """{ "then": "tpe", "thenOptions": { "initialPoints": 3 }, "radius": 0.05 }""");
        Assert.All(trial.Evaluations.Where(one => one.Fidelity == 0).SelectMany(one => one.X), x =>
            Assert.InRange(x, 0.45, 0.95));
    }

    private static Trial Run(IProblem problem, string id, int seed, string options = "{}") =>
        Trial.Run(problem, BuiltIn.Optimiser(id, options), 60, seed);

    private static double MedianValue(Bowl problem, string id) =>
        Enumerable.Range(0, 5).Select(seed => Run(problem, id, seed).Assess(problem)).Order().ElementAt(2);

    private sealed class Bowl(double shift, double sign) : IProblem, IExactMean
    {
        public ProblemInfo Info { get; } =
            new(Cube)
            {
                Fidelities = sign == 0 ? [Fidelity.High] : [Fidelity.High, new("low", 0.001m) { IsDeterministic = true }],
            };

        public Outcome Mean(Point point) => point.Sum(x => Math.Pow(x - 0.7, 2));

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
            fidelity.IsDeterministic
                ? sign * point.Sum(x => Math.Pow(x - 0.7 - shift, 2))
                : Mean(point).Objective + (0.1 * streams["noise"].NextNormal());
    }

    private sealed class Queue : IProblem
    {
        public ProblemInfo Info { get; } =
            new(new Space([Variable.Integer("servers", 1, 40)]))
            {
                Fidelities = [Fidelity.High, new("low", 0.001m) { IsDeterministic = true }],
                Outputs = ["wait"],
                StochasticConstraints = [new("wait", 10.7)],
            };

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
            new(point[0], fidelity.IsDeterministic ? 70 / point[0] : (100 / point[0]) + (0.5 * streams["noise"].NextNormal()));
    }
}
