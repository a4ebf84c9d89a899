using System.Runtime.CompilerServices;
using static ExpensiveOptBench.Contracts.Arithmetic.Bits;

namespace ExpensiveOptBench.Contracts.Arithmetic;

/// <summary>The root of a sum of two squares that is rounded only once.</summary>
internal static class Hypotenuse
{
    [MethodImpl(Hot)]
    public static double Of(double x, double y)
    {
        var (xx, yy) = (x * x, y * y);
        var sum = xx + yy;
        if (!(sum > 1e-270 && sum < 1e300))
        {
            return Rescaled(x, y, sum);
        }

        // Knuth's two-sum, which need not know the larger term.
        var yyAsAdded = sum - xx;
        var lost = xx - (sum - yyAsAdded) + (yy - yyAsAdded);
        return Math.Sqrt(sum + (lost + (LostInSquare(x, xx) + LostInSquare(y, yy))));
    }

    private static double Rescaled(double x, double y, double sum)
    {
        if (double.IsInfinity(x) || double.IsInfinity(y))
        {
            return double.PositiveInfinity;
        }

        var scale = PowerOfTwo(sum > 1 ? -650 : 650);
        return double.IsNaN(sum) ? double.NaN : x == 0 && y == 0 ? 0 : Of(x * scale, y * scale) / scale;
    }
}
