using System.Runtime.CompilerServices;
using static ExpensiveOptBench.Contracts.Arithmetic.Bits;
using static ExpensiveOptBench.Contracts.Arithmetic.Tables;

namespace ExpensiveOptBench.Contracts.Arithmetic;

/// <summary>
/// e^x = 2^(steps / 128) e^r, with the first factor from a table and the second from Taylor's series (Tang 1989).
/// </summary>
internal static class Exponential
{
    /// <summary>Within this distance of 0, the result is far enough from underflow for its small terms to count.</summary>
    public const double Ordinary = 660;

    public const double StepsPerUnit = 128 * (PerLnTwo1 + PerLnTwo2);

    /// <summary>e^(x + tail) × 2^doublings, for a tail that is far smaller than 1.</summary>
    [MethodImpl(Inline)]
    public static double Of(double x, double tail, int doublings = 0)
    {
        if (!(Math.Abs(x) <= Ordinary))
        {
            return Extreme(x, tail, doublings);
        }

        var (head, rest) = InParts(x, tail, doublings);
        return head + rest;
    }

    /// <summary>The same as a sum of two terms, good to 60 bits, for a result that is far from overflow and underflow.</summary>
    [MethodImpl(Inline)]
    public static (double Head, double Tail) InParts(double x, double tail, int doublings)
    {
        var rounded = (x * StepsPerUnit) + Rounder;
        var steps = rounded - Rounder;
        return FromSteps(Bits.Of(rounded) + (128 * doublings), x - (steps * PowerStep1) - ((steps * PowerStep2) - tail));
    }

    [MethodImpl(Inline)]
    public static double OfBaseTwo(double x)
    {
        if (!(Math.Abs(x) <= Ordinary))
        {
            return Power.Of(2, x);
        }

        var rounded = (x * 128) + Rounder;
        var (head, rest) = FromSteps(Bits.Of(rounded), (x - ((rounded - Rounder) / 128)) * (LnTwo1 + LnTwo2));
        return head + rest;
    }

    // Only the low 19 bits of the steps count. Lanes.Exp repeats these operations in this order.
    [MethodImpl(Inline)]
    private static (double Head, double Tail) FromSteps(long steps, double r)
    {
        var row = 2 * ((int)steps & 127);
        var head = ToDouble(Bits.Of(Powers[row]) + (steps >>> 7 << 52));
        var square = r * r;
        var growth = Powers[row + 1] + r + (square * (0.5 + (r * (1.0 / 6))))
            + (square * square * ((1.0 / 24) + (r * (1.0 / 120))));
        return (head, head * growth);
    }

    private static double Extreme(double x, double tail, int doublings)
    {
        if (!(Math.Abs(x) < 750))
        {
            return x > 0 ? double.PositiveInfinity : x < 0 ? 0 : double.NaN;
        }

        var shift = x > 0 ? 512 : -512;
        var (head, rest) = InParts(x, tail, doublings - shift);
        return (head + rest) * PowerOfTwo(shift);
    }
}
