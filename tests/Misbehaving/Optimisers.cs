namespace Misbehaving;

/// <param name="Fault">What it does.</param>
/// <param name="After">How many good steps come first.</param>
/// <param name="Unless">A file in the study's folder whose presence keeps it well-behaved.</param>
public sealed record FaultOptions(Fault Fault = Fault.None, int After = 5, string Unless = "cured");

[Optimiser("faulty", "1.0", "Random search that goes wrong after a few steps.")]
public sealed class FaultyOptimiser(OptimiserContext context, FaultOptions options) : IOptimiser
{
    private int steps;

    public IReadOnlyList<Request> Ask()
    {
        if (steps++ == options.After && !File.Exists(Path.Combine(context.Folder, options.Unless)))
        {
            Mischief.Do(options.Fault, context.Folder);
        }

        return [new(context.Space.Sample(context.Random))];
    }

    public void Tell(IReadOnlyList<Observation> observations) { }
}

[Optimiser("picky", "1.0", "Goes wrong when asked whether it can take a task on.")]
public sealed class PickyOptimiser(FaultOptions options) : IOptimiser, ISelective<FaultOptions>
{
    public static string? WhyNot(SearchTask task, FaultOptions options)
    {
        Mischief.Do(options.Fault, ".");
        return null;
    }

    public IReadOnlyList<Request> Ask() => throw new InvalidOperationException($"It survived {options.Fault}.");

    public void Tell(IReadOnlyList<Observation> observations) { }
}

[Optimiser("greedy", "1.0", "Asks for far more than any budget.")]
public sealed class GreedyOptimiser(OptimiserContext context) : IOptimiser
{
    public IReadOnlyList<Request> Ask() => [new(context.Space.Start) { Replications = int.MaxValue }];

    public void Tell(IReadOnlyList<Observation> observations) { }
}

[Optimiser("unseeded", "1.0", "Draws from a generator of its own, and ignores whole numbers.")]
public sealed class UnseededOptimiser(OptimiserContext context) : IOptimiser
{
    public IReadOnlyList<Request> Ask() =>
        [new([.. context.Space.Variables.Select(v => v.Min + (Random.Shared.NextDouble() * (v.Max - v.Min)))])];

    public void Tell(IReadOnlyList<Observation> observations) { }
}

[Optimiser("orderly", "1.0", "Asks ahead, but counts on results in the order of its requests.")]
public sealed class OrderlyOptimiser(OptimiserContext context) : IParallelOptimiser
{
    private readonly Queue<Point> asked = new();

    public IReadOnlyList<Request> Ask() => AskAhead([]);

    public IReadOnlyList<Request> AskAhead(IReadOnlyList<Request> pending)
    {
        asked.Enqueue(context.Space.Sample(context.Random));
        return [new(asked.Last())];
    }

    public void Tell(IReadOnlyList<Observation> observations)
    {
        if (observations[0].Point != asked.Dequeue())
        {
            throw new InvalidOperationException("Out of turn.");
        }
    }
}

[Optimiser("shapeless", "1.0", "Has the attribute, but not the interface.")]
public sealed class ShapelessOptimiser;
