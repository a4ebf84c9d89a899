using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ExpensiveOptBench.Contracts.Arithmetic.Bits;
using static ExpensiveOptBench.Contracts.Arithmetic.Tables;

namespace ExpensiveOptBench.Contracts.Arithmetic;

/// <summary><see cref="Exponential"/> and <see cref="Logarithm"/> for four numbers at once, with the same bits.</summary>
internal static class Lanes
{
    [MethodImpl(Inline)]
    public static Vector256<double> Exp(Vector256<double> x)
    {
        if (!Vector256.IsHardwareAccelerated || !Vector256.LessThanOrEqualAll(Vector256.Abs(x), All(Exponential.Ordinary)))
        {
            return ExpOfEach(x);
        }

        var rounded = (x * Exponential.StepsPerUnit) + All(Rounder);
        var steps = rounded - All(Rounder);
        var r = x - (steps * PowerStep1) - (steps * PowerStep2);
        var (power, missing) = Pairs(Powers, (rounded.AsInt64() & Vector256.Create(127L)) << 1);
        var head = (power.AsInt64() + (rounded.AsInt64() >>> 7 << 52)).AsDouble();
        var square = r * r;
        var growth = missing + r + (square * (All(0.5) + (r * (1.0 / 6))))
            + (square * square * (All(1.0 / 24) + (r * (1.0 / 120))));
        return head + (head * growth);
    }

    [MethodImpl(Inline)]
    public static Vector256<double> Log(Vector256<double> x)
    {
        if (!Vector256.IsHardwareAccelerated
            || (Vector256.GreaterThan(x, All(1e-300)) & Vector256.LessThan(x, All(1e300))).ExtractMostSignificantBits() != 15)
        {
            return LogOfEach(x);
        }

        var one = Vector256.Create(OfOne);
        var rounded = x.AsInt64() + Vector256.Create(1L << (Logarithm.BitsInRow - 1));
        var rowBits = rounded & Vector256.Create(127L << Logarithm.BitsInRow);
        var k = ((rounded >>> 52) | All(Rounder).AsInt64()).AsDouble() - All(Rounder + 1023);
        var offCentre = (x.AsInt64() - (rounded & Vector256.Create(OfInfinity)) + one).AsDouble() - (rowBits | one).AsDouble();
        var rows = rowBits >>> (Logarithm.BitsInRow - 2);
        var (inverse, atCentre) = Pairs(Logs, rows);
        var (coarse, fine) = Pairs(Logs[2..], rows);
        (coarse, fine) = ((k * LnTwo1) + coarse, (k * LnTwo2) + fine);
        var r = (offCentre * inverse) + atCentre;
        var (head, square) = (coarse + r, r * r);
        var early = All(-0.5) + (r * (1.0 / 3)) + (square * (All(-0.25) + (r * 0.2)));
        var late = All(-1.0 / 6) + (r * (1.0 / 7)) + (square * -0.125);
        return head + (coarse - head + r + fine + (square * (early + (square * square * late))));
    }

    [MethodImpl(Inline)]
    private static Vector256<double> All(double value) => Vector256.Create(value);

    /// <summary>The entries at four places, and those after them. The places are not checked.</summary>
    [MethodImpl(Inline)]
    private static (Vector256<double> First, Vector256<double> Second) Pairs(ReadOnlySpan<double> table, Vector256<long> places)
    {
        ref var start = ref MemoryMarshal.GetReference(table);
        Vector128<long> lower = places.GetLower(), upper = places.GetUpper();
        var a = Vector128.LoadUnsafe(ref start, (nuint)lower[0]);
        var b = Vector128.LoadUnsafe(ref start, (nuint)lower[1]);
        var c = Vector128.LoadUnsafe(ref start, (nuint)upper[0]);
        var d = Vector128.LoadUnsafe(ref start, (nuint)upper[1]);
        Vector256<double> even = Vector256.Create(a, c), odd = Vector256.Create(b, d);
        return Avx.IsSupported
            ? (Avx.UnpackLow(even, odd), Avx.UnpackHigh(even, odd))
            : (Vector256.Create(a[0], b[0], c[0], d[0]), Vector256.Create(a[1], b[1], c[1], d[1]));
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static Vector256<double> ExpOfEach(Vector256<double> x) =>
        Vector256.Create(PortableMath.Exp(x[0]), PortableMath.Exp(x[1]), PortableMath.Exp(x[2]), PortableMath.Exp(x[3]));

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static Vector256<double> LogOfEach(Vector256<double> x) =>
        Vector256.Create(PortableMath.Log(x[0]), PortableMath.Log(x[1]), PortableMath.Log(x[2]), PortableMath.Log(x[3]));
}
