using System.ComponentModel;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Sampling;

internal sealed record RandomOptions
{
    [Description("Under a noisy constraint, recommend a point that is very probably feasible rather than the best observation.")]
    public bool Cautious { get; init; } = true;
}

/// <summary>Independent uniform points: the baseline that every other method has to beat.</summary>
[Optimiser("random", "1.1", "Uniform random search; the baseline.", UsesHistory = true)]
internal sealed class RandomSearch(OptimiserContext context, RandomOptions options) : IParallelOptimiser
{
    // To name the best observation itself it must have been told of all, so then it asks for one point at a time.
    private const int BatchSize = 64;
    private const int MostDraws = 40;

    private readonly CautiousChoice? choice = CautiousChoice.UnlessProvided(context);
    private Observation? best = context.TopHistory.Where(one => !one.Failed).MinBy(one => one.Merit);
    private decimal remaining = context.Task.Budget;

    public IReadOnlyList<Request> Ask()
    {
        var batch = new Request[(int)Math.Clamp(remaining, 1, options.Cautious ? BatchSize : 1)];
        for (var i = 0; i < batch.Length; i++)
        {
            batch[i] = new(context.Space.Sample(context.Random));
        }

        return batch;
    }

    // In a small space it draws again rather than have a point in flight twice.
    public IReadOnlyList<Request> AskAhead(IReadOnlyList<Request> pending)
    {
        var (space, draws) = (context.Space, 0);
        var taken = pending.Select(request => space.Canonical(request.Point)).ToHashSet();
        Point point;
        do
        {
            point = space.Sample(context.Random);
        }
        while (taken.Contains(space.Canonical(point)) && ++draws < MostDraws);
        return [new(point)];
    }

    public void Tell(IReadOnlyList<Observation> observations)
    {
        remaining -= observations.Count;
        foreach (var observation in observations)
        {
            choice?.Add(observation);
            best = observation.Merit < (best?.Merit ?? double.PositiveInfinity) ? observation : best;
        }
    }

    public Point? Recommend() => options.Cautious ? choice?.Choose() : context.HasCautiousDefault ? best?.Point : null;
}
