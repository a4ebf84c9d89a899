using System.Runtime.CompilerServices;
using static ExpensiveOptBench.Contracts.Arithmetic.Bits;

namespace ExpensiveOptBench.Contracts.Arithmetic;

/// <summary>x^y = e^(y ln x), with the product carried beyond 53 bits, and the special cases of IEEE 754.</summary>
internal static class Power
{
    [MethodImpl(Hot)]
    public static double Of(double x, double y)
    {
        if (!(x > 0 && x < double.PositiveInfinity && Math.Abs(y) < 1e300))
        {
            return Special(x, y);
        }

        // These take at most one operation, which rounds correctly.
        if (x == 1 || y is 1 or 0.5 or -1)
        {
            return y == 0.5 ? Math.Sqrt(x) : y == -1 ? 1 / x : x;
        }

        var (log, tail) = Logarithm.InParts(x);
        var (upperLog, upperY) = (Upper(log), Upper(y));
        var (exact, rest) = (upperY * upperLog, ((y - upperY) * upperLog) + (y * (log - upperLog + tail)));
        return Exponential.Of(exact, rest);
    }

    private static double Special(double x, double y)
    {
        if (y == 0 || x == 1)
        {
            return 1;
        }

        if (double.IsNaN(x) || double.IsNaN(y) || (x < 0 && double.IsFinite(x) && Math.Floor(y) != y))
        {
            return double.NaN;
        }

        var size = Math.Abs(x);
        var result = size == 1 ? 1
            : size > 0 && double.IsFinite(size) && Math.Abs(y) < 1e300 ? Of(size, y)
            : (size > 1) == (y > 0) ? double.PositiveInfinity
            : 0;
        var isOdd = Math.Floor(y) == y && Math.Floor(y / 2) != y / 2;
        return double.IsNegative(x) && isOdd ? -result : result;
    }
}
