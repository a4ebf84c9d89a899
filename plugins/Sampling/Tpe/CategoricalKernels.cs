namespace ExpensiveOptBench.Optimisers.Sampling;

/// <summary>
/// Kernels that give a trial's own choice 1, and every choice a little more: 1/(n + 1), or under Hyperopt nothing, so that a
/// choice's weight is its count plus 1 from the prior.
/// </summary>
internal sealed class CategoricalKernels(int variable, int choices, TpePreset preset) : IKernels
{
    private PastTrial[] trials = [];
    private double smoothing;

    public void Fit(PastTrial[] trials, Span<double> logMasses)
    {
        (this.trials, smoothing) = (trials, preset == TpePreset.Hyperopt ? 0 : 1.0 / (trials.Length + 1));
        var logMass = Math.Log(1 + (choices * smoothing));
        foreach (ref var sum in logMasses[..^1])
        {
            sum += logMass;
        }

        logMasses[^1] += Math.Log(choices);
    }

    public double Draw(int component, RandomStream random) =>
        component < trials.Length && random.NextDouble() * (1 + (choices * smoothing)) < 1
            ? trials[component].Point[variable]
            : random.NextInt(choices);

    public void AddLogDensities(double value, Span<double> sums)
    {
        var (same, other) = (Math.Log(1 + smoothing), Math.Log(smoothing));
        for (var k = 0; k < trials.Length; k++)
        {
            sums[k] += trials[k].Point[variable] == value ? same : other;
        }
    }
}
