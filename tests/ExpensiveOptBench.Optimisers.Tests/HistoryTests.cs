using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Optimisers.Tests;

/// <summary>The built-ins that learn from history, on a bowl whose cheap model has its lowest point elsewhere.</summary>
public sealed class HistoryTests
{
    private const int Seeds = 9;

    private static readonly Space Square = new([Variable.Continuous("a", 0, 1), Variable.Continuous("b", 0, 1)]);

    [Theory]
    [InlineData("gp-bo")]
    [InlineData("tpe")]
    [InlineData("turbo")]
    [InlineData("smac")]
    public void A_model_based_method_asks_for_better_points_with_history(string id) => AsksBetter(id);

    [Theory, Long]
    [InlineData("rre")]
    [InlineData("auto")]
    [InlineData("gibbon")]
    [InlineData("mfsko")]
    public void So_do_the_slower_ones(string id) => AsksBetter(id);

    // Once its model has settled it probes at random, so only its first step tells what it has learnt.
    [Fact]
    public void The_trust_region_method_takes_a_better_first_step_with_history() => AsksBetter("metamodel-tr", steps: 1);

    [Theory, Long]
    [InlineData("gmia")]
    [InlineData("rgmia")]
    [InlineData("guided-gmia")]
    [InlineData("auto")]
    public void Under_noise_it_recommends_from_all_that_was_paid_for(string id)
    {
        Space lattice = new([Variable.Integer("a", 0, 5), Variable.Integer("b", 0, 5)]);
        var problem = new Bowl(lattice, noise: 0.02);

        var answers = Enumerable.Range(0, Seeds).Select(seed => GoOn(problem, id, seed, earlier: 300, more: 6, sees: true));

        // The nearest rivals of the best node are 1/36 higher, which is 1.4 standard deviations of one replication.
        Assert.All(answers, trial => Assert.Equal([1, 1], trial.Recommendation));
    }

    [Theory]
    [InlineData("straddle")]
    [InlineData("space-filling")]
    [InlineData("directional-grid")]
    public void A_threshold_method_classifies_from_all_that_was_paid_for(string id)
    {
        var threshold = Contracts.Threshold.OnGrid(Square, 0.1, 225);
        var problem = new Bowl(Square, noise: 0, threshold);

        var region = GoOn(problem, id, 0, earlier: 30, more: 2, sees: true).Region;

        Assert.InRange(threshold.Grid.Zip(region).Count(cell => problem.Height(cell.First) > 0.1 != cell.Second), 0, 5);
    }

    [Fact, Long]
    public void A_history_without_its_failures_does_not_lure_gp_bo_into_failing_throughout()
    {
        var setup = new ProblemSetup(new Edge(), "edge", 20);
        var random = new RandomStream(1);
        setup.Earlier = [.. Enumerable.Range(0, 300)
            .Select(n => setup.Simulate(setup.Task.Space.Sample(random), 0, n, 1)).Where(one => one.Error is null)];

        Assert.All(Enumerable.Range(0, 4), seed => Assert.InRange(
            Trial.Attempt(setup, BuiltIn.Optimiser("gp-bo"), seed).Evaluations.Count(one => one.Error is null), 3, 20));
    }

    // Against a twin that has the same start and budget, but from which the history is hidden.
    private static void AsksBetter(string id, int steps = 5)
    {
        var problem = new Bowl(Square, noise: 0);
        double Asked(bool sees) => Enumerable.Range(0, Seeds).Average(seed =>
            GoOn(problem, id, seed, earlier: 30, more: 5, sees).Evaluations.Skip(60).Where(one => one.Fidelity == 0)
                .Take(steps).Average(one => one.Objective));

        Assert.InRange(Asked(sees: true), 0, Asked(sees: false) / 2);
    }

    // The history holds random points, each at both fidelities.
    private static Trial GoOn(Bowl problem, string id, int seed, int earlier, int more, bool sees)
    {
        var setup = new ProblemSetup(problem, "bowl", (earlier * 1.01m) + more);
        var random = new RandomStream((ulong)seed);
        List<EvaluationRecord> history =
        [
            .. from n in Enumerable.Range(0, earlier)
               let point = problem.Info.Space.Sample(random)
               from level in Enumerable.Range(0, 2)
               select setup.Simulate(point, level, n, (ulong)seed),
        ];
        IOptimiser Create(OptimiserContext context) =>
            BuiltIn.Optimiser(id)(context with { History = sees ? context.History : [] });
        var trial = Trial.After(history, setup, new(Create, UsesHistory: true), seed);
        Assert.Null(trial.End.Error);
        return trial;
    }

    private sealed class Bowl(Space space, double noise, Contracts.Threshold? threshold = null) : IProblem
    {
        public ProblemInfo Info { get; } = new(space)
        {
            Goal = threshold is null ? Goal.Minimise : Goal.Threshold,
            Threshold = threshold,
            Fidelities = [new("high", 1) { IsDeterministic = noise == 0 }, new("low", 0.01m) { IsDeterministic = true }],
            Assessment = new() { Checkpoints = 1 },
        };

        public double Height(Point point, double centre = 0.25) => space.ToUnit(point).Sum(u => (u - centre) * (u - centre));

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
            fidelity.Cost < 1 ? Height(point, 0.5) : Height(point) + (noise * streams["noise"].NextNormal());
    }

    // It falls towards a region in which the simulator fails.
    private sealed class Edge : IProblem
    {
        public ProblemInfo Info { get; } = new(Square) { Assessment = new() { Checkpoints = 1 } };

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => Square.ToUnit(point).Sum() is var sum
            && sum > 1.2 ? Outcome.Failure("too far") : (0.05 * streams["noise"].NextNormal()) - sum;
    }
}
