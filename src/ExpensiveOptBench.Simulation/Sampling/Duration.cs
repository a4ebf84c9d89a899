namespace ExpensiveOptBench.Simulation;

/// <summary>A model of running times, for problems that implement <see cref="ITimed"/> and know only a mean.</summary>
public static class Duration
{
    // An assumption. It puts nine replications of ten between 0.6 and 1.6 times the mean, so that whoever waits for a whole
    // batch leaves workers idle, as with a real simulator.
    private const double CoefficientOfVariation = 0.3;

    /// <summary>Lognormal seconds. The mean follows the fidelity's cost, and the standard deviation is 30% of it.</summary>
    /// <param name="topSeconds">The mean at the top fidelity.</param>
    /// <param name="fidelity">That of the replication.</param>
    /// <param name="random">The replication's own stream.</param>
    public static double Draw(double topSeconds, Fidelity fidelity, RandomStream random) =>
        topSeconds * (double)fidelity.Cost * random.LogNormalWithMean(1, CoefficientOfVariation);
}
