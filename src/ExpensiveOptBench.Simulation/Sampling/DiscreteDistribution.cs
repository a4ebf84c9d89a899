using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Simulation;

/// <summary>
/// A fixed distribution on 0, 1, 2 and so on, tabulated once. A draw inverts one uniform number through a guide table
/// (Chen and Asau 1974), so it takes constant time and keeps common random numbers in step.
/// </summary>
public sealed class DiscreteDistribution
{
    private readonly double[] cumulative;
    private readonly int[] guide;

    /// <summary>Draws each index in proportion to its weight.</summary>
    /// <exception cref="ArgumentException">A weight is negative or not finite, or none is positive.</exception>
    public DiscreteDistribution(params ReadOnlySpan<double> weights)
    {
        cumulative = new double[weights.Length];
        var total = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            cumulative[i] = total += weights[i] >= 0 ? weights[i] : double.NaN;
        }

        if (!(total > 0 && double.IsFinite(total)))
        {
            throw new ArgumentException("Weights must be finite and not negative, and one must be positive.", nameof(weights));
        }

        for (var i = 0; i < cumulative.Length; i++)
        {
            cumulative[i] /= total;
        }

        // A power of two, so that multiplying a uniform number by it is exact.
        guide = new int[BitOperations.RoundUpToPowerOf2((uint)Math.Max(256, 2 * weights.Length))];
        for (int cell = 0, index = 0; cell < guide.Length; cell++)
        {
            guide[cell] = index = FirstAbove((double)cell / guide.Length, index);
        }
    }

    /// <summary>
    /// The Poisson distribution with a mean from 0 to 1e6, less a tail too thin for any uniform number to reach.
    /// </summary>
    public static DiscreteDistribution Poisson(double mean)
    {
        if (mean is not (>= 0 and <= 1e6))
        {
            throw new ArgumentOutOfRangeException(nameof(mean), mean, "The mean must lie between 0 and 1e6.");
        }

        // Working outwards from the mode avoids exp(-mean), which underflows.
        var weights = new double[(int)(mean + (9 * Math.Sqrt(mean)) + 20)];
        var mode = (int)mean;
        weights[mode] = 1;
        for (var count = mode + 1; count < weights.Length; count++)
        {
            weights[count] = weights[count - 1] * mean / count;
        }

        for (var count = mode; count > 0; count--)
        {
            weights[count - 1] = weights[count] * count / mean;
        }

        return new(weights);
    }

    /// <summary>One draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Sample(RandomStream random)
    {
        var u = random.NextDouble();
        return FirstAbove(u, guide[double.ConvertToIntegerNative<int>(u * guide.Length)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstAbove(double probability, int index)
    {
        while (cumulative[index] <= probability)
        {
            index++;
        }

        return index;
    }
}
