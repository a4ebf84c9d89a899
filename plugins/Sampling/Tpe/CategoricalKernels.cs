namespace ExpensiveOptBench.Optimisers.Sampling;

/// <summary>Kernels that give a trial's own choice 1, and every choice a little more. The prior's gives every choice 1.</summary>
internal sealed class CategoricalKernels(int variable, int choices, TpeForm form) : IKernels
{
    private PastTrial[] trials = [];
    private double smoothing;

    public void Fit(PastTrial[] trials, Span<double> logMasses)
    {
        (this.trials, smoothing) = (trials, form.Smoothing(trials.Length));
        var logMass = PortableMath.Log(1 + (choices * smoothing));
        foreach (ref var sum in logMasses[..^1])
        {
            sum += logMass;
        }

        logMasses[^1] += PortableMath.Log(choices);
    }

    public double Draw(int component, RandomStream random) =>
        component < trials.Length && random.NextDouble() * (1 + (choices * smoothing)) < 1
            ? trials[component].Point[variable]
            : random.NextInt(choices);

    public void AddLogDensities(double value, Span<double> sums)
    {
        var (same, other) = (PortableMath.Log(1 + smoothing), PortableMath.Log(smoothing));
        for (var k = 0; k < trials.Length; k++)
        {
            sums[k] += trials[k].Point[variable] == value ? same : other;
        }
    }
}
