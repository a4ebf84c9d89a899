using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace ExpensiveOptBench.Reports;

/// <summary>The percentile bootstrap of a mean.</summary>
internal static class Bootstrap
{
    private const int Resamples = 4_000;
    private const int Seed = 1;

    /// <summary>
    /// The 95% interval; null for a single value. Samples of one size are resampled at the same places, so entrants are paired
    /// and no interval depends on who else entered.
    /// </summary>
    public static (double Low, double High)? Interval(double[] sample)
    {
        if (sample.Length < 2)
        {
            return null;
        }

        var random = new Xoshiro256StarStar(Seed, threadSafe: false);
        var (draws, means) = (new double[sample.Length], new double[Resamples]);
        for (var resample = 0; resample < Resamples; resample++)
        {
            random.NextDoubles(draws);
            foreach (var draw in draws)
            {
                means[resample] += sample[(int)(draw * sample.Length)] / sample.Length;
            }
        }

        return (Quantile(0.025), Quantile(0.975));

        double Quantile(double level) => ArrayStatistics.QuantileCustomInplace(means, level, QuantileDefinition.R7);
    }
}
