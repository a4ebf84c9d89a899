using CsCheck;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class SearchTests
{
    private static readonly Fidelity Cheap = new("cheap", 0.1m);

    private static readonly ProblemInfo Info = new(
        new Space([Variable.Continuous("a", 0, 10), Variable.Integer("n", 0, 10)], [LinearConstraint.AtMost("sum", [1, 1], 15)]))
    {
        Fidelities = [Fidelity.High, Cheap],
    };

    [Fact]
    public void A_run_spends_exactly_as_integer_arithmetic_says() =>
        Gen.Select(Gen.Int[1, 200], Gen.Bool.Array[1, 6], Gen.Int[1, 9])
            .Sample(
                (tenths, cheap, replications) =>
                {
                    Request[] batch =
                    [
                        .. cheap.Select(low => new Request([1, 1])
                        {
                            Fidelity = low ? Cheap : null,
                            Replications = replications,
                        }),
                    ];
                    var costs = Enumerable
                        .Repeat(cheap, tenths)
                        .SelectMany(all => all)
                        .SelectMany(low => Enumerable.Repeat(low ? 1 : 10, replications));
                    var left = tenths;

                    var trial = Run(tenths / 10m, _ => new Scripted(_ => batch));

                    Assert.Equal(costs.TakeWhile(cost => (left -= cost) >= 0).Count(), trial.Evaluations.Count);
                },
                seed: "0000000000aa",
                threads: 1);

    [Theory]
    [InlineData(11, 1, "\"a\" is 11")]
    [InlineData(double.NaN, 1, "\"a\" is NaN")]
    [InlineData(1, 1.5, "\"n\" is 1.5, but must be a whole number")]
    [InlineData(8, 8, "constraint \"sum\"")]
    public void An_invalid_request_is_never_simulated_and_fails_the_run(double a, double n, string cause)
    {
        var trial = Run(5, _ => new Scripted(_ => [new([1, 1]), new([a, n])]));

        Assert.Single(trial.Evaluations);
        Assert.Contains(cause, trial.End.Error);
    }

    [Fact]
    public void A_fidelity_cannot_be_had_at_a_price_of_the_optimisers_own() =>
        Assert.Contains("no fidelity", Run(5, _ => new Scripted(_ => [new([1, 1]) { Fidelity = new("high", 0.01m) }])).End.Error);

    [Fact]
    public void Named_replications_share_random_numbers_and_fresh_ones_never_do()
    {
        var trial = Run(4, _ => new Scripted(_ =>
            [new([0, 0]) { FirstReplication = 7 }, new([0, 1]) { FirstReplication = 7 }, new([0, 0]) { Replications = 2 }]));

        Assert.Equal([7L, 7, 8, 9], trial.Evaluations.Select(evaluation => evaluation.Replication));
        Assert.Equal(3, trial.Evaluations.Select(evaluation => evaluation.Objective).Distinct().Count());
    }

    [Fact]
    public void A_checkpoint_never_profits_from_more_than_its_share()
    {
        var trial = Run(
            10,
            _ => new Scripted(_ => [.. Enumerable.Range(0, 10).Select(n => new Request([10 - n, 0]))]),
            Info with
            {
                Assessment = new() { Checkpoints = 4 },
            });

        Assert.Equal(
            [(2.0, 9.0), (5, 6), (7, 4), (10, 1)],
            trial.Checkpoints.Select(checkpoint => (checkpoint.Spent, checkpoint.X[0])));
    }

    [Fact]
    public void The_optimiser_sees_a_value_to_minimise_and_a_penalised_merit()
    {
        var optimiser = new Scripted(_ => [new([2, 9])]);
        Run(
            1,
            _ => optimiser,
            Info with
            {
                Goal = Goal.Maximise,
                Outputs = ["n"],
                StochasticConstraints = [new("n", 6) { Penalty = 100 }],
            });

        Assert.InRange(optimiser.Told[0].Objective, -2.1, -2);
        Assert.Equal(optimiser.Told[0].Objective + 300, optimiser.Told[0].Merit);
    }

    [Fact]
    public void A_loop_is_resumed_after_each_whole_batch_and_sees_one_that_was_cut()
    {
        Counting? loop = null;
        var trial = Run(7, context => loop = new Counting(context));

        Assert.Equal((7, 2), (loop!.Observed, loop.Rounds));
        Assert.Equal([2, 0], trial.Recommendation);
        Assert.Equal([3.0, 6], trial.Traces.Select(trace => trace.Spent));
    }

    private static Trial Run(decimal budget, Func<OptimiserContext, IOptimiser> create, ProblemInfo? info = null) =>
        Trial.Attempt(new ProblemSetup(new Slope(info ?? Info), "slope", budget), create);

    private sealed class Slope(ProblemInfo info) : IProblem
    {
        public ProblemInfo Info => info;

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
            new(point[0] + (0.1 * streams["noise"].NextDouble()), point.Span.Slice(1, info.Outputs.Count));
    }

    private sealed class Scripted(Func<int, Request[]> batch) : IOptimiser
    {
        public List<Observation> Told { get; } = [];

        public IReadOnlyList<Request> Ask() => batch(Told.Count);

        public void Tell(IReadOnlyList<Observation> observations) => Told.AddRange(observations);
    }

    private sealed class Counting(OptimiserContext context) : LoopOptimiser(context)
    {
        public int Observed { get; private set; }

        public int Rounds { get; private set; }

        protected override async Task Search()
        {
            while (true)
            {
                await Round();
                Recommendation = [++Rounds, 0];
                Context.Trace([new("round", Rounds)]);
            }
        }

        protected override void Observe(Observation observation) => Observed++;

        private async Task Round()
        {
            await Evaluate(Space.Start);
            Assert.Equal(2, (await Evaluate(new Request(Space.Start) { Replications = 2 })).Count);
        }
    }
}
