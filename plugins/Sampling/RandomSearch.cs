namespace ExpensiveOptBench.Optimisers.Sampling;

/// <summary>Independent uniform points: the baseline that every other method has to beat.</summary>
[Optimiser("random", "1.0", "Uniform random search; the baseline.")]
internal sealed class RandomSearch(OptimiserContext context) : IOptimiser
{
    private const int BatchSize = 64;

    private decimal remaining = context.Task.Budget;

    public IReadOnlyList<Request> Ask()
    {
        var batch = new Request[(int)Math.Clamp(remaining, 1, BatchSize)];
        for (var i = 0; i < batch.Length; i++)
        {
            batch[i] = new(context.Space.Sample(context.Random));
        }

        return batch;
    }

    public void Tell(IReadOnlyList<Observation> observations) => remaining -= observations.Count;
}
