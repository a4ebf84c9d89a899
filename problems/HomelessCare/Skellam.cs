using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>
/// The difference of two Poisson counts. Its probabilities come from a discrete Fourier transform of its characteristic function,
/// which falls so fast that about twenty terms give ten digits, however wide the distribution is.
/// </summary>
internal readonly record struct Skellam(double Arrivals, double Departures)
{
    private const double LogPrecision = 25;

    public double Mean => Arrivals - Departures;

    public double Variance => Arrivals + Departures;

    /// <summary>
    /// The distance from the mean beyond which less than 1e-9 of the probability lies, by Bernstein's inequality.
    /// </summary>
    public double Reach => (6.6 * Math.Sqrt(Variance)) + 15;

    public int Least => (int)(Mean - Reach);

    public int Greatest => Least + (2 * (int)Reach) + 2;

    /// <summary>The first two moments of max(X - level, 0), from Stein's identity for Poisson variables.</summary>
    public (double First, double Second) Excess(int level)
    {
        var (at, next, above) = Around(level);
        var first = ((Mean - level) * above) + (Arrivals * at) + (Departures * next);
        return (Math.Max(0, first), Math.Max(0, ((Mean - level) * first) + (Variance * above) + (Arrivals * at)));
    }

    /// <summary>The chances of this value, of the next, and of any above this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double At, double Next, double Above) Around(int value)
    {
        var (width, beyond) = (Greatest - Least + 1, Greatest + 1);
        Complex Root(int power) => OnUnitCircle(-2 * Math.PI * (power % width) / width);
        var (step, stepAtValue, stepBeyond) = (Root(1), Root(value), Root(beyond));
        var (z, zAtValue, zBeyond) = (step, stepAtValue, stepBeyond);
        double at = 1, next = 1, above = Greatest - value;
        for (var k = 1; k <= width / 2 && Variance * (1 - z.Real) < LogPrecision; k++)
        {
            // The terms of k and -k are conjugate. The tail is a geometric sum in z, whose 1 / (1 - z) is written out.
            var term = 2 * PortableMath.Exp(Variance * (z.Real - 1)) * OnUnitCircle(-Mean * z.Imaginary);
            var tail = term * ((zAtValue * z) - zBeyond);
            at += (term * zAtValue).Real;
            next += (term * zAtValue * z).Real;
            above += (tail.Real - (tail.Imaginary * z.Imaginary / (1 - z.Real))) / 2;
            (z, zAtValue, zBeyond) = (z * step, zAtValue * stepAtValue, zBeyond * stepBeyond);
        }

        return (at / width, next / width, above / width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex OnUnitCircle(double angle)
    {
        var (sin, cos) = PortableMath.SinCos(angle);
        return new(cos, sin);
    }
}
