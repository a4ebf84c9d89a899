using System.Collections.Concurrent;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Assessments;

namespace ExpensiveOptBench.Reports.Statistics;

/// <summary>
/// Student's interval and test for a mean, made wider on the side of the sample's long tail. Scores are skewed, since a few runs
/// fall far below the rest, and a plain t interval then misses on that side too often.
/// </summary>
internal sealed class SampleMean
{
    public const double Significance = 0.05;

    // Fewer equal values than this are too easily a coincidence, where a problem has only a few outcomes.
    public const int EnoughWithoutSpread = 5;

    // A quantile is found by iteration, and the problems of a sweep ask for the same few many thousand times.
    private static readonly ConcurrentDictionary<(int Freedom, double Level), double> Quantiles = new();

    private readonly double errorBelow, errorAbove;
    private readonly bool isZero;
    private double? p;

    private SampleMean(IReadOnlyList<double> sample, Rounding rounding)
    {
        (Count, (Mean, var sd)) = (sample.Count, SampleSummary.Of(sample));
        isZero = rounding.Compare(Mean, 0) == 0;
        if (rounding.Compare(sample.Min(), sample.Max()) == 0)
        {
            return;
        }

        var skewness = Count < 3 ? 0
            : sample.Sum(x => PortableMath.Pow((x - Mean) / sd!.Value, 3)) * Count / (Count - 1) / (Count - 2);

        // The first term of the Cornish-Fisher expansion of the t statistic (Johnson 1978), as a share of the 95% reach.
        var t = Critical(Significance);
        var shift = skewness * ((2 * t * t) + 1) / (6 * Math.Sqrt(Count) * t);
        var error = sd!.Value / Math.Sqrt(Count);
        (errorBelow, errorAbove) = (error * (1 + Math.Max(0, -shift)), error * (1 + Math.Max(0, shift)));
    }

    public int Count { get; }

    public double Mean { get; }

    public bool HasSpread => errorBelow > 0;

    /// <summary>Whether the values are all the same, and too few for that to mean anything.</summary>
    public bool MayBeCoincidence => !HasSpread && Count < EnoughWithoutSpread;

    /// <summary>The two-sided p-value of a true mean of 0: the level at which the interval just reaches 0.</summary>
    public double P => p ??=
        isZero ? 1
        : HasSpread ? Rounding.Settle(PortableDistributions.StudentTail(Count - 1, Mean / (Mean > 0 ? errorBelow : errorAbove)))
        : MayBeCoincidence ? Math.ScaleB(1, 1 - Count)
        : 0;

    /// <summary>Null from fewer than two values.</summary>
    public static SampleMean? Of(IReadOnlyList<double> sample, Rounding rounding = default) =>
        sample.Count < 2 ? null : new(sample, rounding);

    /// <summary>The interval that misses the true mean with a chance of <paramref name="level"/>.</summary>
    public (double Low, double High) Interval(double level = Significance)
    {
        var t = Critical(level);
        return (Mean - (t * errorBelow), Mean + (t * errorAbove));
    }

    private double Critical(double level) =>
        Quantiles.GetOrAdd((Count - 1, level), key => PortableDistributions.StudentCritical(key.Freedom, key.Level));
}
