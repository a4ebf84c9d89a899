using System.Runtime.CompilerServices;
using static ExpensiveOptBench.Contracts.Arithmetic.Bits;

namespace ExpensiveOptBench.Contracts.Arithmetic;

/// <summary>The hyperbolic sine and its inverse, for arguments that are not negative.</summary>
internal static class Hyperbolic
{
    [MethodImpl(Hot)]
    public static double Sinh(double x)
    {
        if (x < 0.25)
        {
            // Taylor's series, where the two exponentials would cancel.
            var square = x * x;
            var late = (1.0 / 362_880) + (square * ((1.0 / 39_916_800) + (square * (1.0 / 6_227_020_800))));
            return x + (x * square * ((1.0 / 6) + (square * ((1.0 / 120) + (square * ((1.0 / 5040) + (square * late)))))));
        }

        if (!(x < 25))
        {
            return Exponential.Of(x, 0, doublings: -1);
        }

        var (rising, restOfRising) = Exponential.InParts(x, 0, doublings: -1);
        var (falling, restOfFalling) = Exponential.InParts(-x, 0, doublings: -1);
        var head = rising - falling;
        return head + (LostInSum(rising, -falling, head) + (restOfRising - restOfFalling));
    }

    /// <summary>ln(x + √(x² + 1)), with what each step loses to rounding carried along.</summary>
    [MethodImpl(Hot)]
    public static double Asinh(double x)
    {
        if (!(x > 1e-3 && x < double.PositiveInfinity))
        {
            return x > 1e-3 ? x : x + (x * x * x * ((-1.0 / 6) + (x * x * 0.075)));
        }

        if (x > 1e10)
        {
            var (log, tail) = Logarithm.InParts(x);
            var doubled = log + Tables.LnTwo1;
            return doubled + (LostInSum(log, Tables.LnTwo1, doubled) + tail + Tables.LnTwo2);
        }

        var square = x * x;
        var radicand = square + 1;
        var lostInRadicand = LostInSum(Math.Max(square, 1), Math.Min(square, 1), radicand) + LostInSquare(x, square);
        var root = Math.Sqrt(radicand);
        var lostInRoot = (lostInRadicand - LostInSquare(root, radicand)) / (2 * root);
        var sum = root + x;
        var (head, rest) = Logarithm.InParts(sum);
        return head + (rest + ((LostInSum(root, x, sum) + lostInRoot) / sum));
    }
}
