using static ExpensiveOptBench.Contracts.PortableMath;

namespace ExpensiveOptBench.Contracts.Arithmetic;

/// <summary>The gamma function and its relatives, for positive parameters.</summary>
internal static class Gamma
{
    private const double LogRootTwoPi = 0.918938533204672742;
    private const double Precision = 1e-15;

    // From here on, the terms that Stirling's series leaves out are below 1e-17.
    private const double Large = 16;

    /// <summary>The regularised lower incomplete gamma function P(a, x), by its series of positive terms.</summary>
    public static double Incomplete(double a, double x)
    {
        var logFront = (a * Log(x)) - x - LogGamma(a + 1);
        if (x > a && !(logFront > -60))
        {
            return 1;
        }

        var (sum, term) = (1.0, 1.0);
        for (var n = 1.0; term > 0.1 * Precision * sum; n++)
        {
            term *= x / (a + n);
            sum += term;
        }

        return Math.Min(Exp(logFront) * sum, 1);
    }

    /// <summary>The regularised incomplete beta function. Both x and 1 - x are given, since either may be tiny.</summary>
    public static double IncompleteBeta(double a, double b, double x, double complement) =>
        x > (a + 1) / (a + b + 2) ? 1 - BetaFraction(b, a, complement, x) : BetaFraction(a, b, x, complement);

    // Its continued fraction, by Lentz's method. It converges quickly below the distribution's mean.
    private static double BetaFraction(double a, double b, double x, double complement)
    {
        var (fraction, numerators, denominators, change) = (1.0, 1.0, 0.0, 0.0);
        for (var m = 0.0; Math.Abs(change - 1) > Precision && m < 1e6; m++)
        {
            change = Extend(-(a + m) * (a + b + m) * x / ((a + (2 * m)) * (a + (2 * m) + 1)));
            change *= Extend((m + 1) * (b - m - 1) * x / ((a + (2 * m) + 1) * (a + (2 * m) + 2)));
            fraction *= change;
        }

        return Exp((a * Log(x)) + (b * Log(complement)) + LogGamma(a + b) - LogGamma(a) - LogGamma(b)) / (a * fraction);

        double Extend(double term)
        {
            (numerators, denominators) = (NotZero(1 + (term / numerators)), 1 / NotZero(1 + (term * denominators)));
            return numerators * denominators;
        }

        static double NotZero(double value) => value == 0 ? 1e-150 : value;
    }

    // Stirling's series, after the recurrence has made the argument large.
    private static double LogGamma(double x)
    {
        var product = 1.0;
        for (; x < Large; x++)
        {
            product *= x;
        }

        var u = 1 / (x * x);
        var late = (1.0 / 1680) - (u * ((1.0 / 1188) - (u * (691.0 / 360_360))));
        var series = ((1.0 / 12) - (u * ((1.0 / 360) - (u * ((1.0 / 1260) - (u * late)))))) / x;
        return ((x - 0.5) * Log(x)) - x + LogRootTwoPi + series - Log(product);
    }
}
