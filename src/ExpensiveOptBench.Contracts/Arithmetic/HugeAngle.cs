using System.Numerics;

namespace ExpensiveOptBench.Contracts.Arithmetic;

/// <summary>Takes the whole turns out of an angle of any size, in integer arithmetic.</summary>
internal static class HugeAngle
{
    // The largest double has 1,024 bits before the point, and none comes within 2^-62 of a multiple of π / 2.
    private const int Precision = 1280;

    // 2^Precision / π, by Machin's formula.
    private static readonly BigInteger PerPi = (BigInteger.One << (2 * Precision)) / ((16 * ArcCot(5)) - (4 * ArcCot(239)));

    /// <summary>For an angle of at least 1 in size.</summary>
    public static Angle Reduce(double x)
    {
        if (!double.IsFinite(x))
        {
            return new(0, double.NaN, 0);
        }

        var exponent = (int)(Bits.Of(Math.Abs(x)) >> 52) - 1075;
        var mantissa = (Bits.Of(x) & (Bits.OfLeastNormal - 1)) | Bits.OfLeastNormal;

        // Half turns, with 156 bits after the point. A step is 2^150 of these units.
        var halfTurns = (PerPi * (x < 0 ? -mantissa : mantissa)) >> (Precision - exponent - 156);
        var steps = (halfTurns + (BigInteger.One << 149)) >> 150;
        var rest = halfTurns - (steps << 150);
        var dropped = (int)Math.Max(rest.GetBitLength() - 52, 52);
        var head = rest >> dropped;
        var tail = (rest - (head << dropped)) >> (dropped - 52);
        return Angle.FromHalfTurns(
            (int)(steps & 127), (long)head * Bits.PowerOfTwo(dropped - 156), (long)tail * Bits.PowerOfTwo(dropped - 208));
    }

    private static BigInteger ArcCot(int n)
    {
        var (sum, power) = (BigInteger.Zero, (BigInteger.One << Precision) / n);
        for (var odd = 1; !power.IsZero; odd += 2)
        {
            (sum, power) = (sum + (power / odd), power / (-n * n));
        }

        return sum;
    }
}
