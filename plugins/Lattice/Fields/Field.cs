using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>A prior fitted once to what is known of a window, and the tallies turned into its standard units.</summary>
internal sealed class Field
{
    private const double LeastVariance = 1e-6;
    private const double PooledDegrees = 2;
    private const int MostFittedSites = 60;

    private readonly Tally?[] tallies;
    private readonly bool isDeterministic;
    private readonly Standardisation units;
    private readonly double pooledVariance, failureValue;
    private readonly double[] priorMean;

    /// <param name="box">The lattice.</param>
    /// <param name="tallies">One per site, null if it has not been simulated. At least one has been.</param>
    /// <param name="guide">A cheap model's value at each site, in standard units; zeros if there is none.</param>
    /// <param name="isDeterministic">Whether one replication tells all.</param>
    public Field(Box box, Tally?[] tallies, double[] guide, bool isDeterministic)
    {
        (this.tallies, this.isDeterministic) = (tallies, isDeterministic);
        int[] design = [.. Enumerable.Range(0, box.Size).Where(site => tallies[site] is not null).Take(MostFittedSites)];
        Tally[] successes = [.. tallies.OfType<Tally>().Where(tally => double.IsFinite(tally.Mean))];
        units = Standardisation.Of([.. successes.Select(tally => tally.Mean)]);
        pooledVariance = successes.Sum(SumOfSquares) / Math.Max(successes.Sum(tally => tally.Count - 1), 1);
        failureValue = 1 + successes.Select(tally => units.Apply(tally.Mean)).DefaultIfEmpty().Max();
        Prior = new Likelihood(box, design, [.. design.Select(EvidenceAt)], [.. design.Select(site => guide[site])]).Maximise();
        priorMean = [.. guide.Select(value => Prior.Beta + (Prior.Rho * value))];
    }

    public Prior Prior { get; }

    /// <summary>One standard unit, in the objective's own.</summary>
    public double Scale => units.Scale;

    /// <summary>The tally of each site; null if it has not been simulated.</summary>
    public Tally?[] Tallies => tallies;

    /// <summary>Factors the posterior afresh.</summary>
    public Posterior Condition() => Posterior.Of(Prior.Field, priorMean, [.. Enumerable.Range(0, tallies.Length).Select(EvidenceAt)]);

    /// <summary>Whether more replications of a site could change the answer.</summary>
    public bool IsWorthSimulating(int site) => tallies[site] is not { } tally || (!isDeterministic && double.IsFinite(tally.Mean));

    /// <summary>
    /// A site's sample mean and its precision. A variance from two or three replications can be near 0 by luck, and one
    /// replication has none, so each is shrunk towards the pooled variance.
    /// </summary>
    public Evidence EvidenceAt(int site)
    {
        if (tallies[site] is not { } tally)
        {
            return default;
        }

        if (double.IsInfinity(tally.Mean))
        {
            return new(failureValue, 1);
        }

        var variance = (SumOfSquares(tally) + (PooledDegrees * pooledVariance)) / (tally.Count - 1 + PooledDegrees);
        return new(Bounded(units.Apply(tally.Mean)), 1 / Math.Max(variance / tally.Count, LeastVariance));
    }

    // Later values can lie any distance outside the design's, and their squares must stay finite.
    private static double Bounded(double value) => Math.Clamp(value, -1e6, 1e6);

    private double SumOfSquares(Tally tally) => (tally.Count - 1) * Math.Pow(Bounded(tally.StandardDeviation / units.Scale), 2);
}
