namespace ExpensiveOptBench.Contracts;

/// <summary>The fixed hash that turns names into the keys of random streams.</summary>
public static class StreamKey
{
    /// <summary>The key of the stream called <paramref name="name"/> below <paramref name="parent"/>.</summary>
    public static ulong Derive(ulong parent, string name)
    {
        // Absorbing the length first keeps ("ab", "c") apart from ("a", "bc"), and names apart from numbers.
        var key = Absorb(parent, ~(ulong)name.Length);
        foreach (var letter in name)
        {
            key = Absorb(key, letter);
        }

        return key;
    }

    /// <summary>The key of stream <paramref name="number"/> below <paramref name="parent"/>.</summary>
    public static ulong Derive(ulong parent, long number) => Absorb(Absorb(parent, 0), (ulong)number);

    internal static ulong SplitMix(ref ulong state)
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private static ulong Absorb(ulong key, ulong word)
    {
        key ^= word;
        return SplitMix(ref key);
    }
}
