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
internal sealed class RandomSearch(OptimiserContext context, RandomOptions options) : IOptimiser
{
    // To name the best observation itself it must have been told of all, so then it asks for one point at a time.
    private const int BatchSize = 64;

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
