using ExpensiveOptBench.Optimisers.Portfolio;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests.Portfolio;

/// <summary>What <c>auto</c> learns of problems that are not among the built-ins, and whose least value is 0.</summary>
public sealed class AdaptiveTests
{
    [Theory]
    [InlineData(Noise.None, false, false)]
    [InlineData(Noise.Shared, false, false)]
    [InlineData(Noise.Shared, true, false)]
    [InlineData(Noise.None, false, true)]
    [InlineData(Noise.Own, false, true)]
    public void It_simulates_the_start_first(Noise noise, bool isLimited, bool hasCategory)
    {
        Variable[] extra = hasCategory ? [Variable.Categorical("c", "p", "q")] : [];
        var space = new Space([.. Cube(2).Variables.Select(variable => variable.StartingAt(0.9)), .. extra]);

        Assert.Equal(space.Start, Run(new(space, Bowl, noise, isLimited), 12, 0).Evaluations[0].X);
    }

    [Fact]
    public void A_rotated_quadratic_of_condition_a_million_is_solved()
    {
        // The axes are the columns of a Householder reflection.
        static double Ellipsoid(Point x) =>
            x.Select((u, j) => Math.Pow(100, j) * Math.Pow(u - 0.3 - (x.Sum(v => v - 0.3) / 2), 2)).Sum();

        Assert.All(Losses(new(Cube(4), Ellipsoid), 80, seeds: 3), loss => Assert.InRange(loss, 0, 1e-6));
    }

    [Fact]
    public void It_leaves_the_valley_of_the_start_for_a_deeper_one()
    {
        static double Two(Point x) => Math.Min(0.1 + x.Sum(u => Math.Pow(u - 0.55, 2)), 8 * x.Sum(u => Math.Pow(u - 0.12, 2)));

        Assert.All(Losses(new(Cube(2), Two), 150, seeds: 3), loss => Assert.InRange(loss, 0, 1e-6));
    }

    [Fact, Long]
    public void Noise_that_common_random_numbers_cancel_costs_little()
    {
        // The noise is ten times the whole fall from the start.
        Assert.All(Losses(new(Cube(6), Bowl, Noise.Shared) { Sd = 2.4 }, 150), loss => Assert.InRange(loss, 0, 0.01));
    }

    [Theory, Long]
    [InlineData(Noise.Shared, false)]
    [InlineData(Noise.Own, true)]
    public void On_a_short_budget_gp_bo_goes_first_only_if_the_noise_does_not_cancel(Noise noise, bool goesFirst)
    {
        var runs = Enumerable.Range(0, 10).Select(seed => Run(new(Cube(8), Bowl, noise), 40, seed));

        Assert.InRange(runs.Count(run => run.Traces.Any(row => row.Cells[0].Text == "gp-bo") == goesFirst), 9, 10);
    }

    [Fact, Long]
    public void A_pole_on_a_bound_does_not_stop_it()
    {
        // The mean of each term, 10 u + 1 / (10 u + 0.01) - 1.99, is least at u = 0.099.
        var problem = new Function(Cube(6), x => x.Sum(u => (10 * u) + (1 / ((10 * u) + 0.01)) - 1.99), Noise.Shared) { Sd = 5 };

        Assert.All(Losses(problem, 300), loss => Assert.InRange(loss, 0, problem.Mean(problem.Info.Space.Start).Objective / 20));
    }

    [Fact, Long]
    public void Under_noise_it_recommends_no_point_at_which_the_simulator_fails() => Assert.All(
        Losses(new(Cube(3), x => x[0] < 0.35 ? double.NaN : Bowl(x), Noise.Own) { Sd = 0.01 }, 120),
        loss => Assert.InRange(loss, 0, 0.03));

    [Theory, Long]
    [InlineData("auto", 40, 0.06)]
    [InlineData("cma-es", 20, 1)]
    public void An_optimum_at_the_edge_of_failure_is_approached_from_the_safe_side(string id, int budget, double most)
    {
        // The bowl's centre lies where the simulator fails, so the least value is 2 × 0.1², and the start's is 0.12.
        var problem = new Function(Cube(3), x => x[0] + x[1] < 0.8 ? double.NaN : Bowl(x), Noise.Own) { Sd = 0.01 };
        var losses = Enumerable.Range(0, 12)
            .Select(seed => Trial.Run(problem, BuiltIn.Optimiser(id), budget, seed).Assess(problem));

        Assert.All(losses, loss => Assert.InRange(loss, 0.02, most));
    }

    [Fact, Long]
    public void Rare_large_costs_are_not_taken_for_outliers()
    {
        // Most replications are cheapest at the far corner, whose mean is 3 × (1 + 50) = 153. The least mean is 3 × 7.
        var problem = new Breakdowns();
        var means = Enumerable.Range(0, 5)
            .Select(seed => Trial.Run(problem, BuiltIn.Optimiser("auto"), 1000, seed).Assess(problem));

        Assert.InRange(means.Order().ElementAt(2), 0, 60);
    }

    [Fact]
    public void The_budget_goes_to_the_method_that_gains_and_the_other_is_not_forgotten()
    {
        Stub gaining = new("gaining"), idle = new("idle");
        var allocation = new Allocation([gaining, idle], forgetting: 0.1);
        for (var step = 0; step < 300; step++)
        {
            var method = allocation.Next()!.Value.Method;
            allocation.Gained(method == gaining ? Math.Pow(0.9, step) : 0, method);
        }

        Assert.InRange(allocation.Turns.Last().Number, 10, 60);
    }

    private static Space Cube(int dimension) =>
        new(Enumerable.Range(0, dimension).Select(j => Variable.Continuous($"x{j}", 0, 1)));

    private static double Bowl(Point x) => x.Sum(u => (u - 0.3) * (u - 0.3));

    private static Trial Run(Function problem, int budget, int seed) =>
        Trial.Run(problem, BuiltIn.Optimiser("auto"), budget, seed);

    private static IEnumerable<double> Losses(Function problem, int budget, int seeds = 5) =>
        Enumerable.Range(0, seeds).Select(seed => Run(problem, budget, seed).Assess(problem));

    public enum Noise
    {
        None,
        Shared,
        Own,
    }

    private sealed class Stub(string name) : Method(name)
    {
        public override double Claim => Success + 0.05;

        public override Point Propose() => Point.Of(0.0);
    }

    // Three machines are serviced at intervals t. Each breaks down with chance (t / 40)², at a cost of 200.
    private sealed class Breakdowns : IProblem, IExactMean
    {
        public ProblemInfo Info { get; } =
            new(new(Enumerable.Range(0, 3).Select(j => Variable.Continuous($"t{j}", 0.5, 20).StartingAt(4))))
            {
                Assessment = new() { Checkpoints = 1 },
            };

        public Outcome Mean(Point point) => point.Sum(t => (20 / t) + (200 * Chance(t)));

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
        {
            var random = streams["breakdowns"];
            return point.Sum(t => (20 / t) + (random.NextDouble() < Chance(t) ? 200 : 0));
        }

        private static double Chance(double interval) => Math.Pow(interval / 40, 2);
    }

    private sealed class Function(Space space, Func<Point, double> mean, Noise noise = Noise.None, bool isLimited = false)
        : IProblem, IExactMean
    {
        public double Sd { get; init; } = 0.1;

        public ProblemInfo Info { get; } = new(space)
        {
            Fidelities = [Fidelity.High with { IsDeterministic = noise == Noise.None }],
            Outputs = ["first"],
            StochasticConstraints = isLimited ? [new("first", 0.95)] : [],
            Assessment = new() { Checkpoints = 1 },
        };

        public Outcome Mean(Point point) => new(mean(point), point[0]);

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
        {
            var random = noise == Noise.Own ? streams["noise"].Fork(point.ToString()) : streams["noise"];
            return new(mean(point) + (noise == Noise.None ? 0 : Sd * random.NextNormal()), point[0]);
        }
    }
}
