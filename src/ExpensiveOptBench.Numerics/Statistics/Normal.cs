using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ExpensiveOptBench.Numerics;

/// <summary>The standard normal distribution, accurate far into the tails, where MathNet's functions underflow.</summary>
public static class Normal
{
    private const double LogRootTwoPi = 0.918938533204672742;
    private const double RootHalf = 0.707106781186547524;
    private const double RootPi = 1.77245385090551603;
    private const int Terms = 40;

    private static readonly double Pole = Math.Sqrt(Terms * RootHalf);
    private static readonly double[] Coefficients = FourierCoefficients();

    /// <summary>The density φ(z).</summary>
    public static double Pdf(double z) => PortableMath.Exp(LogPdf(z));

    /// <summary>ln φ(z).</summary>
    public static double LogPdf(double z) => (-0.5 * z * z) - LogRootTwoPi;

    /// <summary>The distribution function Φ(z).</summary>
    public static double Cdf(double z) => z > 0 ? 1 - Cdf(-z) : 0.5 * Erfcx(-z * RootHalf) * PortableMath.Exp(-0.5 * z * z);

    /// <summary>ln Φ(z).</summary>
    public static double LogCdf(double z) => z switch
    {
        > 6 => -Cdf(-z),
        > 0 => PortableMath.Log(Cdf(z)),
        _ => PortableMath.Log(0.5 * Erfcx(-z * RootHalf)) - (0.5 * z * z),
    };

    /// <summary>φ(z) / Φ(z), the slope of <see cref="LogCdf"/>.</summary>
    public static double InverseMillsRatio(double z) => z > 0 ? Pdf(z) / Cdf(z) : 2 * RootHalf / (RootPi * Erfcx(-z * RootHalf));

    /// <summary>h(z) = φ(z) + z Φ(z) = E[max(0, z + Z)]. Expected improvement is s h((best - mean) / s).</summary>
    public static double H(double z) => z > -1 ? Pdf(z) + (z * Cdf(z)) : PortableMath.Exp(LogH(z));

    /// <summary>ln h(z), finite where h underflows (Ament and others 2023).</summary>
    public static double LogH(double z) => z switch
    {
        > -1 => PortableMath.Log(H(z)),
        > -1e3 => LogPdf(z) + PortableMath.Log(1 + (z / InverseMillsRatio(z))),
        _ => LogPdf(z) - (2 * PortableMath.Log(-z)) - (3 / (z * z)),
    };

    /// <summary>The scaled complementary error function exp(x²) erfc(x).</summary>
    [MethodImpl(Vectors.Hot)]
    public static double Erfcx(double x)
    {
        if (x < 0)
        {
            return (2 * PortableMath.Exp(x * x)) - Erfcx(-x);
        }

        // Weideman's rational series for the Faddeeva function, on the imaginary axis.
        var reciprocal = 1 / (Pole + x);
        var ratio = (2 * Pole * reciprocal) - 1;
        var square = ratio * ratio;
        var (fourth, coefficients) = (Vector256.Create(square * square), Coefficients);
        var sums = Vectors.Load(coefficients, Terms - 4);
        for (var n = Terms - 8; n >= 0; n -= 4)
        {
            sums = (sums * fourth) + Vectors.Load(coefficients, n);
        }

        var (even, odd) = (sums[0] + (sums[2] * square), sums[1] + (sums[3] * square));
        return reciprocal * ((2 * (even + (odd * ratio)) * reciprocal) + (1 / RootPi));
    }

    private static double[] FourierCoefficients()
    {
        const int Nodes = 2 * Terms;
        var coefficients = new double[Terms];
        for (var k = 0; k < Nodes; k++)
        {
            var t = Pole * PortableMath.SinPi(0.5 * k / Nodes) / PortableMath.CosPi(0.5 * k / Nodes);
            var weight = PortableMath.Exp(-t * t) * ((Pole * Pole) + (t * t)) / (k == 0 ? 2 * Nodes : Nodes);
            for (var n = 0; n < Terms; n++)
            {
                coefficients[n] += weight * PortableMath.CosPi((n + 1.0) * k / Nodes);
            }
        }

        return coefficients;
    }
}
