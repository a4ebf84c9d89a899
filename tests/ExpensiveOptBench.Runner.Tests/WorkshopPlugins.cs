namespace ExpensiveOptBench.Runner.Tests;

/// <param name="Noise">The standard deviation of a replication.</param>
/// <param name="FailsAbove">Where the simulator really fails.</param>
public sealed record RampOptions(double Noise = 0, double FailsAbove = 1);

[Problem("ramp", "1.0", "The objective's mean is x. It reports to a workshop.")]
public sealed class Ramp(ProblemContext context, RampOptions options) : IProblem, ITimed
{
    public ProblemInfo Info { get; } = new(new Space([Variable.Continuous("x", 0, 1)]))
    {
        Fidelities = [new("high", 1) { IsDeterministic = options.Noise == 0 }, new("low", 0.5m)],
        Assessment = new() { Checkpoints = 4, Replications = 2, FinalReplications = 4, BaselinePoints = 0 },
    };

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
        !Workshop.In(context.Folder).Call(point[0], streams.Seed, fidelity)
            ? Outcome.Failure($"no licence for job {streams.Seed}")
        : point[0] > options.FailsAbove ? Outcome.Failure("diverged")
        : point[0] + (options.Noise * streams["noise"].NextNormal());

    public double Seconds(Point point, Fidelity fidelity, RandomStream random) => 1 + (9 * point[0]);
}

public enum Habit
{
    /// <summary>Its points depend on nothing that it sees.</summary>
    Blind,

    /// <summary>It steps from its best point, so every observation matters to what it asks next.</summary>
    Greedy,

    /// <summary>It spreads its points by its budget.</summary>
    Planned,

    /// <summary>It is greedy, and takes turns with the two fidelities.</summary>
    Thrifty,
}

public sealed record WalkerOptions(Habit Habit = Habit.Greedy);

[Optimiser("walker", "1.0", "Knows nothing of history. It tries the start first, and recommends its own best point.")]
public sealed class Walker(OptimiserContext context, WalkerOptions options) : LoopOptimiser(context)
{
    private readonly double drift = Workshop.In(context.Folder).Enter(context);
    private Observation? best;

    protected override async Task Search()
    {
        await Evaluate(Space.Start);
        for (var step = 1; ; step++)
        {
            Context.Trace([new("step", step)]);
            var x = options.Habit switch
            {
                Habit.Blind => Random.NextDouble(),
                Habit.Planned => 1 - (step / (double)Context.Task.Budget / 1.01),
                _ => Math.Abs((best?.Point[0] ?? 0.5) + Random.NextDouble(-0.2, 0.2)),
            };
            var level = options.Habit == Habit.Thrifty ? step % 2 : 0;
            await Evaluate(Space.Repair([x + (step > 2 ? drift : 0)]), Context.Task.Fidelities[level]);
        }
    }

    protected override void Observe(Observation observation)
    {
        best = observation.Merit < (best?.Merit ?? double.PositiveInfinity) ? observation : best;
        Recommendation = best?.Point;
    }
}

[Optimiser("stubborn", "1.0", "Knows nothing of history or the start, and recommends its latest point.")]
public sealed class Stubborn(OptimiserContext context) : IOptimiser, ISelective<object>
{
    private readonly double drift = Workshop.In(context.Folder).Enter(context);
    private Point? latest;

    public static string? WhyNot(SearchTask task, object options) => task.Budget < 10 ? "it needs a budget of at least 10" : null;

    public IReadOnlyList<Request> Ask() => [new([(context.Random.NextDouble() / 2) + drift])];

    public void Tell(IReadOnlyList<Observation> observations) => latest = observations[0].Point;

    public Point? Recommend() => latest;
}

[Optimiser("flock", "1.0", "Asks ahead. Each point depends on what is pending, and on the order of all that it was told.")]
public sealed class Flock(OptimiserContext context) : IParallelOptimiser
{
    private double state = Workshop.In(context.Folder).Enter(context);

    public IReadOnlyList<Request> Ask() => AskAhead([]);

    public IReadOnlyList<Request> AskAhead(IReadOnlyList<Request> pending) =>
        [new([(state + context.Random.NextDouble() + pending.Sum(request => request.Point[0])) % 1])];

    public void Tell(IReadOnlyList<Observation> observations) =>
        state = ((3 * state) + (observations.Single().Failed ? 0.5 : observations[0].Point[0])) % 1;
}

[Optimiser("brood", "1.0", "Asks in batches: three points around its best, with two replications of each.")]
public sealed class Brood(OptimiserContext context) : LoopOptimiser(context)
{
    private readonly double drift = Workshop.In(context.Folder).Enter(context);

    protected override async Task Search()
    {
        for (var best = Space.Start; ; Recommendation = best)
        {
            var points = Enumerable.Range(0, 3).Select(_ => Space.Repair([best[0] + drift + Random.NextDouble(-0.1, 0.1)]));
            var seen = await Evaluate([.. points.Select(point => new Request(point) { Replications = 2 })]);
            best = seen.MinBy(observation => observation.Merit)!.Point;
        }
    }
}
