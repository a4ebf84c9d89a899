using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>What was known before a run's present optimiser took over, and the chores that spare that one any loss.</summary>
internal sealed class History(SearchTask task)
{
    private readonly List<Observation> observations = [];
    private readonly Dictionary<(Point, string, long), Observation> unclaimed = [];
    private readonly Dictionary<Point, Tally> merits = [];

    public IReadOnlyList<Observation> Observations => observations;

    /// <summary>The point of least merit, allowing for luck; null if nothing has succeeded at the top fidelity.</summary>
    public Point? Leader
    {
        get
        {
            var noise = Noise();
            return merits.Where(site => double.IsFinite(site.Value.Mean)).OrderBy(site => Bound(site.Value, noise))
                .Select(site => site.Key).FirstOrDefault();
        }
    }

    /// <param name="observation">What was seen.</param>
    /// <param name="isOwn">Whether it was made on the run's own random numbers.</param>
    public void Add(Observation observation, bool isOwn = true)
    {
        observations.Add(observation);

        // A history may lack some outputs, and then cannot stand in for the simulator.
        var isWhole = !observation.Failed && observation.Outputs.All(double.IsFinite);
        if (isOwn || (isWhole && observation.Fidelity.IsDeterministic))
        {
            unclaimed[Key(observation.Point, observation.Fidelity, observation.Replication)] = observation;
        }

        Compare(observation);
    }

    /// <summary>Takes in an observation of the present optimiser, for <see cref="Better"/>.</summary>
    public void Compare(Observation observation)
    {
        if (observation.Fidelity == task.TopFidelity)
        {
            merits.TryAdd(observation.Point, new());
            merits[observation.Point].Add(observation.Merit);
        }
    }

    /// <summary>
    /// The answer to a request that has been paid for already; else null. Each is free only once, so that a run always ends.
    /// </summary>
    public Observation? Claim(Point point, Fidelity fidelity, long replication) =>
        unclaimed.Remove(Key(point, fidelity, replication), out var paid) ? paid with { Replication = replication } : null;

    /// <summary>The challenger, unless it has been observed to be worse than the holder.</summary>
    public Point Better(Point holder, Point challenger)
    {
        var noise = Noise();
        return merits.TryGetValue(holder, out var held) && merits.TryGetValue(challenger, out var seen)
            && Bound(held, noise) < Bound(seen, noise)
                ? holder
                : challenger;
    }

    // Without noise, the replication's number makes no difference.
    private static (Point, string, long) Key(Point point, Fidelity fidelity, long replication) =>
        (point, fidelity.Name, fidelity.IsDeterministic ? 0 : replication);

    // Two standard errors keep a point that was lucky once from beating one that has been replicated often.
    private static double Bound(Tally site, double noise) => site.Mean + (2 * noise / Math.Sqrt(site.Count));

    private double Noise() =>
        SampleSummary.Median(merits.Values.Where(site => site.Count > 1).Select(site => site.StandardDeviation)) ?? 0;
}
