using System.Collections.Concurrent;
using ExpensiveOptBench.Contracts.Arithmetic;

namespace ExpensiveOptBench.Contracts;

/// <summary>
/// Distribution functions built on <see cref="PortableMath"/>, so that a statistical test has the same outcome on every machine.
/// They keep about twelve digits for counts up to a hundred, and lose one for each further factor of ten.
/// </summary>
public static class PortableDistributions
{
    private static readonly ConcurrentDictionary<(int Freedom, double Level), double> Criticals = new();

    /// <summary>The chance that Student's statistic is at least as far from 0 as <paramref name="t"/>, on either side.</summary>
    public static double StudentTail(int freedom, double t)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(freedom);
        return Gamma.IncompleteBeta(freedom / 2.0, 0.5, freedom / (freedom + (t * t)), 1 / (1 + (freedom / (t * t))));
    }

    /// <summary>The statistic, not negative, whose <see cref="StudentTail"/> is <paramref name="level"/>.</summary>
    public static double StudentCritical(int freedom, double level) => level switch
    {
        0 => double.PositiveInfinity,
        1 => 0,
        > 0 and < 1 => Criticals.GetOrAdd((freedom, level), static key => Root(t => StudentTail(key.Freedom, t) > key.Level)),
        _ => throw new ArgumentOutOfRangeException(nameof(level), level, "A level must be between 0 and 1."),
    };

    /// <summary>The chance of at most <paramref name="successes"/> in so many independent trials.</summary>
    public static double BinomialCdf(int trials, double chance, int successes)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(trials);
        return chance is not (>= 0 and <= 1)
            ? throw new ArgumentOutOfRangeException(nameof(chance), chance, "A chance must be between 0 and 1.")
            : successes < 0 ? 0
            : successes >= trials ? 1
            : Gamma.IncompleteBeta(trials - successes, successes + 1, 1 - chance, chance);
    }

    /// <summary>The chance that a gamma variate of scale 1 is at most <paramref name="x"/>.</summary>
    public static double GammaCdf(double shape, double x) => shape is not (> 0 and <= 1e9)
        ? throw new ArgumentOutOfRangeException(nameof(shape), shape, "A shape must be above 0, and at most 1e9.")
        : x <= 0 ? 0 : Gamma.Incomplete(shape, x);

    // Positive doubles are in the order of their bits, so bisecting those ends at two neighbours within 63 steps.
    private static double Root(Func<double, bool> isTooSmall)
    {
        var (low, high) = (0L, Bits.OfInfinity);
        while (high - low > 1)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = isTooSmall(Bits.ToDouble(middle)) ? (middle, high) : (low, middle);
        }

        return Bits.ToDouble(high);
    }
}
