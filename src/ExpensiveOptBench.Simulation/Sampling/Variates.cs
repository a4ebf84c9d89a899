using System.Runtime.CompilerServices;
using ExpensiveOptBench.Simulation.Sampling;

namespace ExpensiveOptBench.Simulation;

/// <summary>
/// Random variates. All but <see cref="Gamma"/> and <see cref="Poisson"/> invert one uniform number, which keeps common random
/// numbers in step. They are written here because a library's sequences may change with its version, and results may not.
/// </summary>
public static class Variates
{
    // Below this mean, adding up probabilities is quicker than rejection, whose constants also need a mean of at least 10.
    private const double LargePoissonMean = 12;

    /// <summary>Exponential with the given mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exponential(this RandomStream random, double mean) => -mean * PortableMath.Log(random.NextDouble());

    /// <summary>Normal with the given mean and standard deviation.</summary>
    public static double Normal(this RandomStream random, double mean, double sd) =>
        mean + (sd * StandardNormal.Quantile(random.NextDouble()));

    /// <summary>
    /// Lognormal whose logarithm has mean <paramref name="mu"/> and standard deviation <paramref name="sigma"/>.
    /// </summary>
    public static double LogNormal(this RandomStream random, double mu, double sigma) =>
        PortableMath.Exp(random.Normal(mu, sigma));

    /// <summary>Lognormal that itself has the given positive mean and standard deviation.</summary>
    public static double LogNormalWithMean(this RandomStream random, double mean, double sd)
    {
        var variance = PortableMath.Log(1 + (sd / mean * (sd / mean)));
        return mean * random.LogNormal(-variance / 2, Math.Sqrt(variance));
    }

    /// <summary>Triangular from <paramref name="min"/> to <paramref name="max"/>, peaking at <paramref name="mode"/>.</summary>
    public static double Triangular(this RandomStream random, double min, double mode, double max)
    {
        var (u, width) = (random.NextDouble(), max - min);
        return u * width < mode - min
            ? min + Math.Sqrt(u * width * (mode - min))
            : max - Math.Sqrt((1 - u) * width * (max - mode));
    }

    /// <summary>Gamma with mean <paramref name="shape"/> times <paramref name="scale"/> (Marsaglia and Tsang 2000).</summary>
    public static double Gamma(this RandomStream random, double shape, double scale)
    {
        if (!(shape > 0 && double.IsFinite(shape)))
        {
            throw new ArgumentOutOfRangeException(nameof(shape), shape, "The shape must be positive and finite.");
        }

        if (shape < 1)
        {
            return random.Gamma(shape + 1, scale) * PortableMath.Pow(random.NextDouble(), 1 / shape);
        }

        var d = shape - (1.0 / 3);
        var c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            var (z, u) = (random.Normal(0, 1), random.NextDouble());
            var root = 1 + (c * z);
            var v = root * root * root;
            if (v > 0 && (u < 1 - (0.0331 * z * z * z * z)
                || PortableMath.Log(u) < (z * z / 2) + (d * (1 - v + PortableMath.Log(v)))))
            {
                return d * v * scale;
            }
        }
    }

    /// <summary>Poisson with a mean from 0 to 1e9. For many draws at one mean, see <see cref="DiscreteDistribution"/>.</summary>
    public static int Poisson(this RandomStream random, double mean)
    {
        if (mean is not (>= 0 and <= 1e9))
        {
            throw new ArgumentOutOfRangeException(nameof(mean), mean, "The mean must lie between 0 and 1e9.");
        }

        return mean < LargePoissonMean ? PoissonByInversion(random, mean) : PoissonByRejection(random, mean);
    }

    private static int PoissonByInversion(RandomStream random, double mean)
    {
        var (rest, probability, count) = (random.NextDouble(), PortableMath.Exp(-mean), 0);
        while (rest > probability && probability > 1e-20)
        {
            rest -= probability;
            probability *= mean / ++count;
        }

        return count;
    }

    // Transformed rejection with a squeeze (Hörmann 1993).
    private static int PoissonByRejection(RandomStream random, double mean)
    {
        var b = 0.931 + (2.53 * Math.Sqrt(mean));
        var a = -0.059 + (0.02483 * b);
        while (true)
        {
            var (u, v) = (random.NextDouble() - 0.5, random.NextDouble());
            var edge = 0.5 - Math.Abs(u);
            var count = Math.Floor((((2 * a / edge) + b) * u) + mean + 0.43);
            if (edge >= 0.07 && v <= 0.9277 - (3.6224 / (b - 2)))
            {
                return (int)count;
            }

            var height = v * (1.1239 + (1.1328 / (b - 3.4))) / ((a / (edge * edge)) + b);
            if (count >= 0 && PortableMath.Log(height) <= (count * PortableMath.Log(mean)) - mean - LogFactorial(count))
            {
                return (int)count;
            }
        }
    }

    // Stirling's series, which is good to 1e-10 from 10 upwards.
    private static double LogFactorial(double n)
    {
        if (n < 10)
        {
            return LogFactorial(n + 1) - PortableMath.Log(n + 1);
        }

        var correction = ((1.0 / 12) - (((1.0 / 360) - (1 / (1260 * n * n))) / (n * n))) / n;
        return ((n + 0.5) * PortableMath.Log(n)) - n + (PortableMath.Log(2 * Math.PI) / 2) + correction;
    }
}
