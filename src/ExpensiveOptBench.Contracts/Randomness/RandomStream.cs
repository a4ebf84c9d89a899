using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Contracts;

/// <summary>
/// A reproducible stream of random numbers: xoshiro256++ (Blackman and Vigna 2021), seeded through SplitMix64.
/// Its sequence is the same in every release, which <see cref="Random"/> does not promise.
/// </summary>
public sealed class RandomStream
{
    private readonly ulong key;
    private ulong s0, s1, s2, s3;

    /// <summary>Starts the stream that belongs to <paramref name="key"/>.</summary>
    public RandomStream(ulong key)
    {
        this.key = key;
        s0 = StreamKey.SplitMix(ref key);
        s1 = StreamKey.SplitMix(ref key);
        s2 = StreamKey.SplitMix(ref key);
        s3 = StreamKey.SplitMix(ref key);
    }

    /// <summary>An independent stream, fixed by this one's key and the name. Draws made so far do not matter.</summary>
    public RandomStream Fork(string name) => new(StreamKey.Derive(key, name));

    /// <summary>An independent stream, fixed by this one's key and the number. Draws made so far do not matter.</summary>
    public RandomStream Fork(long number) => new(StreamKey.Derive(key, number));

    /// <summary>64 uniform bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextUInt64()
    {
        ulong a = s0, b = s1, c = s2 ^ a, d = s3 ^ b;
        var result = BitOperations.RotateLeft(a + s3, 23) + a;
        s0 = a ^ d;
        s1 = b ^ c;
        s2 = c ^ (b << 17);
        s3 = BitOperations.RotateLeft(d, 45);
        return result;
    }

    /// <summary>Uniform on the open interval (0, 1), so its logarithm is always finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => ((long)(NextUInt64() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform between <paramref name="min"/> and <paramref name="max"/>.</summary>
    public double NextDouble(double min, double max) => min + ((max - min) * NextDouble());

    /// <summary>Uniform on 0 to <paramref name="count"/> - 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextInt(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return (int)Math.BigMul(NextUInt64(), (ulong)count, out _);
    }

    /// <summary>Standard normal. Always takes two draws, which keeps common random numbers in step.</summary>
    public double NextNormal() => Math.Sqrt(-2 * PortableMath.Log(NextDouble())) * PortableMath.Cos(2 * Math.PI * NextDouble());

    /// <summary>Puts <paramref name="items"/> in a uniformly random order.</summary>
    public void Shuffle<T>(Span<T> items)
    {
        for (var last = items.Length - 1; last > 0; last--)
        {
            var other = NextInt(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }
}
