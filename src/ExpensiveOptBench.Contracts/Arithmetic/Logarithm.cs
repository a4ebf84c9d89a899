using System.Runtime.CompilerServices;
using static ExpensiveOptBench.Contracts.Arithmetic.Bits;
using static ExpensiveOptBench.Contracts.Arithmetic.Tables;

namespace ExpensiveOptBench.Contracts.Arithmetic;

/// <summary>
/// ln(2^k z) = k ln 2 - ln v + ln(1 + r), where v is a short number from a table, near 1 / z (Tang 1990). Then r = z v - 1 is
/// exact and below 1 / 128, and Taylor's series gives the last term.
/// </summary>
internal static class Logarithm
{
    /// <summary>The bits of a double that follow those which choose its row of the table.</summary>
    public const int BitsInRow = 45;

    // Lanes.Log repeats these operations in this order.
    [MethodImpl(Inline)]
    public static double Of(double x)
    {
        if (!IsOrdinary(x))
        {
            return InBase(x, 1, 0);
        }

        var (coarse, fine, r) = Reduce(Bits.Of(x));
        var (head, square) = (coarse + r, r * r);
        var early = -0.5 + (r * (1.0 / 3)) + (square * (-0.25 + (r * 0.2)));
        var late = (-1.0 / 6) + (r * (1.0 / 7)) + (square * -0.125);
        return head + (LostInSum(coarse, r, head) + fine + (square * (early + (square * square * late))));
    }

    /// <summary>ln x times a factor, which is given as its first 26 bits and the rest.</summary>
    [MethodImpl(Hot)]
    public static double InBase(double x, double factor, double restOfFactor)
    {
        if (!(x > 0 && x < double.PositiveInfinity))
        {
            return x == 0 ? double.NegativeInfinity : x > 0 ? x : double.NaN;
        }

        var (head, tail) = InParts(x);
        var upper = Upper(head);
        return (upper * factor) + (((head - upper + tail) * factor) + (head * restOfFactor));
    }

    /// <summary>ln x as a head and a tail, good to 66 bits, for a finite x above 0.</summary>
    [MethodImpl(Inline)]
    public static (double Head, double Tail) InParts(double x)
    {
        var (coarse, fine, r) = Reduce(IsOrdinary(x) ? Bits.Of(x) : Bits.Of(x * PowerOfTwo(52)) - (52L << 52));
        var (linear, square, upper) = (coarse + r, r * r, Upper(r));
        var bend = -0.5 * upper * upper;
        var quadratic = linear + bend;
        var early = (1.0 / 3) - (r * 0.25) + (square * (0.2 - (r * (1.0 / 6))));
        var late = (1.0 / 7) - (r * 0.125) + (square * ((1.0 / 9) - (r * 0.1)));
        var lost = LostInSum(coarse, r, linear) + LostInSum(linear, bend, quadratic) - (0.5 * (r - upper) * (r + upper));
        var rest = lost + fine + (square * r * (early + (square * square * late)));
        var head = quadratic + rest;
        return (head, LostInSum(quadratic, rest, head));
    }

    /// <summary>Whether x is above 0, finite and not subnormal.</summary>
    [MethodImpl(Inline)]
    private static bool IsOrdinary(double x) => (ulong)(Bits.Of(x) - OfLeastNormal) < OfInfinity - OfLeastNormal;

    // The coarse part is exact, so nothing is lost where k ln 2 and ln v cancel, just below 1.
    [MethodImpl(Inline)]
    private static (double Coarse, double Fine, double R) Reduce(long bits)
    {
        var rounded = bits + ((1L << (BitsInRow - 1)) - OfOne);
        var (k, row) = (rounded >> 52, 4 * ((int)(rounded >> BitsInRow) & 127));
        var offCentre = ToDouble(bits - (k << 52)) - ToDouble((rounded & (127L << BitsInRow)) | OfOne);
        return ((k * LnTwo1) + Logs[row + 2], (k * LnTwo2) + Logs[row + 3], (offCentre * Logs[row]) + Logs[row + 1]);
    }
}
