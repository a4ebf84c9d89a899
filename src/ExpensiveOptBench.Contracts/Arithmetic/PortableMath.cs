using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ExpensiveOptBench.Contracts.Arithmetic;
using static ExpensiveOptBench.Contracts.Arithmetic.Bits;

namespace ExpensiveOptBench.Contracts;

/// <summary>
/// Elementary functions and sums that give the same bits on every processor and operating system, which those of
/// <see cref="Math"/> do not. The functions are within one unit in the last place, and treat NaN, infinities and zeros as
/// <see cref="Math"/> does. They use only operations whose results IEEE 754 fixes.
/// </summary>
public static class PortableMath
{
    /// <summary>e^x.</summary>
    [MethodImpl(Hot)]
    public static double Exp(double x) => Exponential.Of(x, 0);

    /// <summary>e^x in each lane, with the bits of <see cref="Exp(double)"/>.</summary>
    [MethodImpl(Inline)]
    public static Vector256<double> Exp(Vector256<double> x) => Lanes.Exp(x);

    /// <summary>2^x.</summary>
    [MethodImpl(Hot)]
    public static double Exp2(double x) => Exponential.OfBaseTwo(x);

    /// <summary>The natural logarithm.</summary>
    [MethodImpl(Hot)]
    public static double Log(double x) => Logarithm.Of(x);

    /// <summary>The natural logarithm of each lane, with the bits of <see cref="Log(double)"/>.</summary>
    [MethodImpl(Inline)]
    public static Vector256<double> Log(Vector256<double> x) => Lanes.Log(x);

    /// <summary>The logarithm to base 2, which is exact for a power of 2.</summary>
    public static double Log2(double x) => Logarithm.InBase(x, Tables.PerLnTwo1, Tables.PerLnTwo2);

    /// <summary>The logarithm to base 10, which is exact for a power of 10.</summary>
    public static double Log10(double x) => Logarithm.InBase(x, Tables.PerLnTen1, Tables.PerLnTen2);

    /// <summary>x^y, which is exact if a double can hold it. A square costs one multiplication.</summary>
    [MethodImpl(Inline)]
    public static double Pow(double x, double y) => y == 2 ? x * x : Power.Of(x, y);

    /// <summary>The sine of an angle in radians.</summary>
    [MethodImpl(Hot)]
    public static double Sin(double x) => x == 0 ? x : Angle.FromRadians(x).Sin();

    /// <summary>The cosine of an angle in radians.</summary>
    [MethodImpl(Hot)]
    public static double Cos(double x) => Angle.FromRadians(x).Cos();

    /// <summary><see cref="Sin"/> and <see cref="Cos"/>, in less time than both take.</summary>
    [MethodImpl(Hot)]
    public static (double Sin, double Cos) SinCos(double x)
    {
        var angle = Angle.FromRadians(x);
        return (x == 0 ? x : angle.Sin(), angle.Cos());
    }

    /// <summary>sin(π x), which is exactly 0 for a whole x.</summary>
    [MethodImpl(Hot)]
    public static double SinPi(double x)
    {
        // So near 0 the function is linear, and its small terms would underflow.
        if (Math.Abs(x) < 1e-280)
        {
            return x == 0 ? x : SinPi(x * PowerOfTwo(200)) * PowerOfTwo(-200);
        }

        var sine = Angle.FromHalfTurns(x).Sin();
        return sine == 0 ? Math.CopySign(0, x) : sine;
    }

    /// <summary>cos(π x), which is exactly 0 halfway between whole numbers.</summary>
    [MethodImpl(Hot)]
    public static double CosPi(double x) => Angle.FromHalfTurns(x).Cos();

    /// <summary>The hyperbolic sine.</summary>
    public static double Sinh(double x) => Math.CopySign(Hyperbolic.Sinh(Math.Abs(x)), x);

    /// <summary>The inverse of <see cref="Sinh"/>.</summary>
    public static double Asinh(double x) => Math.CopySign(Hyperbolic.Asinh(Math.Abs(x)), x);

    /// <summary>√(x² + y²), with no overflow or underflow on the way.</summary>
    [MethodImpl(Inline)]
    public static double Hypot(double x, double y) => Hypotenuse.Of(x, y);

    /// <summary>from × (1 - share) + to × share. <c>double.Lerp</c> rounds this differently on some processors.</summary>
    [MethodImpl(Inline)]
    public static double Lerp(double from, double to, double share) => (from * (1 - share)) + (to * share);

    /// <summary>The sum, added in an order that depends only on the length.</summary>
    [MethodImpl(Hot)]
    public static double Sum(ReadOnlySpan<double> x) => Reductions.Sum(x);

    /// <summary>The sum of x[i] y[i], added in an order that depends only on the length. The lengths must be equal.</summary>
    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Reductions.Dot(x, y);
}
