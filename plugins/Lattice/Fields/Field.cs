using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>A prior fitted to what is known of a window, and the tallies turned into its standard units.</summary>
internal sealed class Field
{
    private const double LeastVariance = 1e-6;
    private const double PooledDegrees = 2;
    private const int MostFittedSites = 40;

    private readonly IReadOnlyDictionary<Point, Tally> tallies;
    private readonly bool isDeterministic;
    private readonly Standardisation units;
    private readonly double pooledVariance, failureValue;
    private readonly double[] priorMean;

    /// <param name="window">The sites.</param>
    /// <param name="tallies">The run's growing record, which holds at least one of the window's points.</param>
    /// <param name="guide">A cheap model's value at each site, in standard units; zeros if there is none.</param>
    /// <param name="isDeterministic">Whether one replication tells all.</param>
    public Field(Window window, IReadOnlyDictionary<Point, Tally> tallies, double[] guide, bool isDeterministic)
    {
        (Window, this.tallies, this.isDeterministic) = (window, tallies, isDeterministic);
        var design = NearestToBest();
        Tally[] successes = [.. design.Select(site => TallyAt(site)!).Where(tally => double.IsFinite(tally.Mean))];
        units = Standardisation.Of([.. successes.Select(tally => tally.Mean)]);
        pooledVariance = successes.Sum(SumOfSquares) / Math.Max(successes.Sum(tally => tally.Count - 1), 1);
        failureValue = 1 + successes.Select(tally => units.Apply(tally.Mean)).DefaultIfEmpty().Max();
        Evidence[] evidence = [.. design.Select(EvidenceAt)];
        Prior = new Likelihood(window.Box, design, evidence, [.. design.Select(site => guide[site])]).Maximise();
        priorMean = [.. guide.Select(value => Prior.Beta + (Prior.Rho * value))];
    }

    public Window Window { get; }

    public Prior Prior { get; }

    /// <summary>One standard unit, in the objective's own.</summary>
    public double Scale => units.Scale;

    /// <summary>Null if the site has not been simulated.</summary>
    public Tally? TallyAt(int site) => Window.Points[site] is { } point ? tallies.GetValueOrDefault(point) : null;

    /// <summary>Factors the posterior afresh.</summary>
    public Posterior Condition() =>
        Posterior.Of(Prior.Field, priorMean, [.. Enumerable.Range(0, Window.Box.Size).Select(EvidenceAt)]);

    /// <summary>Whether more replications of a site could change the answer.</summary>
    public bool IsWorthSimulating(int site) =>
        TallyAt(site) is not { } tally || (!isDeterministic && double.IsFinite(tally.Mean));

    /// <summary>
    /// A site's sample mean and its precision. A variance from two or three replications can be near 0 by luck, and one
    /// replication has none, so each is shrunk towards the pooled variance.
    /// </summary>
    public Evidence EvidenceAt(int site)
    {
        if (TallyAt(site) is not { } tally)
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

    // One roughness cannot suit both a valley's floor and its walls, and it is on the floor that the choice is made.
    private int[] NearestToBest()
    {
        var box = Window.Box;
        int[] simulated = [.. Window.OpenSites.Where(site => TallyAt(site) is not null)];
        var best = box.Coordinates(simulated.MinBy(site => TallyAt(site)!.Mean));
        return [.. simulated.OrderBy(SquaredDistance).Take(MostFittedSites)];

        int SquaredDistance(int site) => box.Coordinates(site).Zip(best, (a, b) => (a - b) * (a - b)).Sum();
    }

    private double SumOfSquares(Tally tally) =>
        (tally.Count - 1) * PortableMath.Pow(Bounded(tally.StandardDeviation / units.Scale), 2);
}
