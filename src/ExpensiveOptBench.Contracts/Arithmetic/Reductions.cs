using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static ExpensiveOptBench.Contracts.Arithmetic.Bits;

namespace ExpensiveOptBench.Contracts.Arithmetic;

/// <summary>
/// Sums that keep sixteen running totals whatever the processor's vector width, which fixes the order of the additions.
/// </summary>
internal static class Reductions
{
    [MethodImpl(Inline)]
    public static double Sum(ReadOnlySpan<double> x)
    {
        Vector256<double> a = default, b = default, c = default, d = default;
        var i = 0;
        for (; i <= x.Length - 16; i += 16)
        {
            (a, b, c, d) = (a + Load(x, i), b + Load(x, i + 4), c + Load(x, i + 8), d + Load(x, i + 12));
        }

        for (; i <= x.Length - 4; i += 4)
        {
            a += Load(x, i);
        }

        var sum = Total(a + b + (c + d));
        for (; i < x.Length; i++)
        {
            sum += x[i];
        }

        return sum;
    }

    [MethodImpl(Inline)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        if (x.Length != y.Length)
        {
            ThrowUnequal(x.Length, y.Length);
        }

        Vector256<double> a = default, b = default, c = default, d = default;
        var i = 0;
        for (; i <= x.Length - 16; i += 16)
        {
            a += Load(x, i) * Load(y, i);
            b += Load(x, i + 4) * Load(y, i + 4);
            c += Load(x, i + 8) * Load(y, i + 8);
            d += Load(x, i + 12) * Load(y, i + 12);
        }

        for (; i <= x.Length - 4; i += 4)
        {
            a += Load(x, i) * Load(y, i);
        }

        var sum = Total(a + b + (c + d));
        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    [MethodImpl(Inline)]
    private static Vector256<double> Load(ReadOnlySpan<double> x, int i) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(x), (nuint)i);

    [MethodImpl(Inline)]
    private static double Total(Vector256<double> lanes)
    {
        var halves = lanes.GetLower() + lanes.GetUpper();
        return halves[0] + halves[1];
    }

    private static void ThrowUnequal(int length, int other) =>
        throw new ArgumentException($"Lengths {length} and {other} must be equal.");
}
