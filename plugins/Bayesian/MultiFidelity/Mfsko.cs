using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>Multi-fidelity sequential kriging optimisation (Huang, Allen, Notz and Miller 2006).</summary>
[Optimiser("mfsko", "1.1", "Multi-fidelity sequential kriging: expected improvement per unit cost.",
    Needs = Needs.LowFidelity, UsesHistory = true)]
internal sealed class Mfsko(OptimiserContext context, MultiFidelityOptions options) : MultiFidelitySearch(context, options)
{
    /// <summary>The log of the top level's expected improvement, discounted for correlation and noise, over the cost.</summary>
    public static double LogAugmentedImprovement(Probe probe, double best)
    {
        var (here, top) = (probe.Here, probe.Top);
        var deviation = Math.Sqrt(top.Variance);
        var correlation = Math.Min(Math.Abs(probe.Covariance) / (deviation * Math.Sqrt(here.Variance)), 1);
        var novelty = LogImprovement.Novelty(Math.Sqrt(here.Noise), Math.Sqrt(here.Variance));
        return PortableMath.Log(deviation) + Normal.LogH((best - top.Mean) / deviation)
            + PortableMath.Log(correlation * novelty / Math.Max((double)probe.Fidelity.Cost, 1e-9));
    }

    protected override IEnumerable<Probe> Choose(Situation situation) =>
        [situation.Probes.MaxBy(probe => LogAugmentedImprovement(probe, situation.Incumbent.Mean))!];
}
