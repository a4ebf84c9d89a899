using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Threshold;

/// <summary>The baseline for threshold problems: it takes no notice of what it sees.</summary>
[Optimiser("space-filling", "1.1", "Finds a threshold with a Gaussian process on one Latin hypercube.", UsesHistory = true)]
internal sealed class SpaceFilling(OptimiserContext context) : ThresholdSearch(context)
{
    protected override async Task Search()
    {
        // One at a time, so that a checkpoint's classification uses all that has been paid for.
        foreach (var point in LatinHypercube.Sample(Space, SimulationsLeft, Random))
        {
            await Evaluate(point);
        }
    }
}
