using System.Runtime.CompilerServices;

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
    public static double Pdf(double z) => Math.Exp(LogPdf(z));

    /// <summary>ln φ(z).</summary>
    public static double LogPdf(double z) => (-0.5 * z * z) - LogRootTwoPi;

    /// <summary>The distribution function Φ(z).</summary>
    public static double Cdf(double z) => z > 0 ? 1 - Cdf(-z) : 0.5 * Erfcx(-z * RootHalf) * Math.Exp(-0.5 * z * z);

    /// <summary>ln Φ(z).</summary>
    public static double LogCdf(double z) => z switch
    {
        > 6 => -Cdf(-z),
        > 0 => Math.Log(Cdf(z)),
        _ => Math.Log(0.5 * Erfcx(-z * RootHalf)) - (0.5 * z * z),
    };

    /// <summary>φ(z) / Φ(z), the slope of <see cref="LogCdf"/>.</summary>
    public static double InverseMillsRatio(double z) => z > 0 ? Pdf(z) / Cdf(z) : 2 * RootHalf / (RootPi * Erfcx(-z * RootHalf));

    /// <summary>h(z) = φ(z) + z Φ(z) = E[max(0, z + Z)]. Expected improvement is s h((best - mean) / s).</summary>
    public static double H(double z) => z > -1 ? Pdf(z) + (z * Cdf(z)) : Math.Exp(LogH(z));

    /// <summary>ln h(z), finite where h underflows (Ament and others 2023).</summary>
    public static double LogH(double z) => z switch
    {
        > -1 => Math.Log(H(z)),
        > -1e3 => LogPdf(z) + Math.Log(1 + (z / InverseMillsRatio(z))),
        _ => LogPdf(z) - (2 * Math.Log(-z)) - (3 / (z * z)),
    };

    /// <summary>The scaled complementary error function exp(x²) erfc(x).</summary>
    [MethodImpl(Vectors.Hot)]
    public static double Erfcx(double x)
    {
        if (x < 0)
        {
            return (2 * Math.Exp(x * x)) - Erfcx(-x);
        }

        // Weideman's rational series for the Faddeeva function, on the imaginary axis.
        var reciprocal = 1 / (Pole + x);
        var ratio = (2 * Pole * reciprocal) - 1;
        var (square, even, odd, coefficients) = (ratio * ratio, 0.0, 0.0, Coefficients);
        for (var n = Terms - 2; n >= 0; n -= 2)
        {
            even = Math.FusedMultiplyAdd(even, square, coefficients[n]);
            odd = Math.FusedMultiplyAdd(odd, square, coefficients[n + 1]);
        }

        return reciprocal * ((2 * (even + (odd * ratio)) * reciprocal) + (1 / RootPi));
    }

    private static double[] FourierCoefficients()
    {
        const int Nodes = 2 * Terms;
        var coefficients = new double[Terms];
        for (var k = 0; k < Nodes; k++)
        {
            var t = Pole * Math.Tan(Math.PI * k / (2 * Nodes));
            var weight = Math.Exp(-t * t) * ((Pole * Pole) + (t * t)) / (k == 0 ? 2 * Nodes : Nodes);
            for (var n = 0; n < Terms; n++)
            {
                coefficients[n] += weight * double.CosPi((n + 1.0) * k / Nodes);
            }
        }

        return coefficients;
    }
}
