namespace ExpensiveOptBench.Numerics;

/// <summary>The replications of one point, some of which may have failed.</summary>
public sealed class Tally
{
    private readonly RunningMoments successes = new();

    /// <summary>The number of replications, failed ones included.</summary>
    public long Count { get; private set; }

    /// <summary>The mean of the successes; positive infinity if there are none, or the failures outnumber them.</summary>
    public double Mean => successes.Count == 0 || 2 * successes.Count < Count ? double.PositiveInfinity : successes.Mean;

    /// <summary>The sample standard deviation of the successes; 0 if there are fewer than two.</summary>
    public double StandardDeviation => successes.StandardDeviation;

    /// <summary>Takes in a replication. NaN or infinity is a failure.</summary>
    public void Add(double value)
    {
        Count++;
        if (double.IsFinite(value))
        {
            successes.Add(value);
        }
    }
}
