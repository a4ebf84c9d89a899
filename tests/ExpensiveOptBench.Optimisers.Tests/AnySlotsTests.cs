using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Optimisers.Tests;

/// <summary>Seeded mixes of noise, limits, failures, lattices, cheap models and history, with 2 to 64 slots.</summary>
public sealed class AnySlotsTests
{
    [Theory, Long]
    [InlineData("auto", 100)]
    [InlineData("warm-start", 15)]
    [InlineData("gp-bo", 15)]
    [InlineData("tpe", 15)]
    [InlineData("rre", 15)]
    [InlineData("turbo", 15)]
    [InlineData("smac", 30)]
    public void It_spends_its_budget_and_recommends_a_point_whatever_the_order_of_arrival(string id, int cases)
    {
        for (var seed = 0; seed < cases; seed++)
        {
            var random = new RandomStream((ulong)seed);
            bool Toss() => random.NextInt(2) == 0;
            var problem = new Mix(Toss(), Toss(), Toss(), Toss(), hasCheapModel: Toss() || id == "warm-start");
            var (budget, slots) = (8 + random.NextInt(40), 2 << random.NextInt(6));
            var setup = new ProblemSetup(problem, "mix", budget);
            setup.Earlier = [.. Enumerable.Range(0, Toss() ? 0 : random.NextInt(20))
                .Select(n => setup.Simulate(setup.Task.Space.Sample(random), 0, n, 1)).Where(one => one.Error is null)];

            var trial = Trial.Attempt(setup, BuiltIn.Optimiser(id), seed, slots);

            var spent = trial.Evaluations.Sum(one => setup.Task.Fidelities[one.Fidelity].Cost);
            Assert.True(trial.End.Error is null, $"Seed {seed}: {trial.End.Error}");
            Assert.True(spent >= 0.7m * budget, $"Seed {seed} spent {spent} of {budget}.");
            Assert.True(setup.Task.Space.IsFeasible(trial.Recommendation.Span));
        }
    }

    private sealed class Mix(bool isNoisy, bool isLimited, bool fails, bool isLattice, bool hasCheapModel) : IProblem, ITimed
    {
        public ProblemInfo Info { get; } =
            new(isLattice ? NoisyFunction.Integers(2, 9) : new([Variable.Continuous("a", 0, 9), Variable.Continuous("b", 0, 9)]))
            {
                Fidelities = [.. new Fidelity[] { new("high", 1) { IsDeterministic = !isNoisy }, new("low", 0.01m) }
                    .Take(hasCheapModel ? 2 : 1)],
                Outputs = ["shortfall"],
                StochasticConstraints = isLimited ? [new("shortfall", 5)] : [],
                Assessment = new() { Checkpoints = 3 },
            };

        public double Seconds(Point point, Fidelity fidelity, RandomStream random) =>
            (double)fidelity.Cost * random.NextDouble(0.01, 2);

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
        {
            var noise = isNoisy ? streams["noise"].NextNormal() : 0;
            return fails && point[1] > 7
                ? Outcome.Failure("too high")
                : new(point.Sum(x => (x - 3) * (x - 3)) + noise, 9 - point[0] + (noise / 3));
        }
    }
}
