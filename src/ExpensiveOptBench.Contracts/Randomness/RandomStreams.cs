namespace ExpensiveOptBench.Contracts;

/// <summary>
/// The random numbers of one replication. Give each source of randomness its own stream: two points simulated with the
/// same replication number then meet the same arrivals, however differently they use the other streams.
/// </summary>
/// <param name="key">Identifies the replication.</param>
public sealed class RandomStreams(ulong key)
{
    private Dictionary<string, RandomStream>? opened;

    /// <summary>A seed from 0 to 2^31 - 1, for a simulator that has a generator of its own.</summary>
    public int Seed => (int)(StreamKey.Derive(key, 0) >> 33);

    /// <summary>The stream of one source of randomness. Asking again continues the same stream.</summary>
    public RandomStream this[string source]
    {
        get
        {
            opened ??= new(StringComparer.Ordinal);
            if (!opened.TryGetValue(source, out var stream))
            {
                opened[source] = stream = new RandomStream(StreamKey.Derive(key, source));
            }

            return stream;
        }
    }
}
