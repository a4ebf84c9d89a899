namespace ExpensiveOptBench.Workbench.Surrogates;

/// <summary>What a surrogate's noise was learnt from.</summary>
internal enum NoiseSource
{
    /// <summary>The problem is declared to have none.</summary>
    None,

    /// <summary>Points that were simulated more than once.</summary>
    Replications,

    /// <summary>The errors on held-out points.</summary>
    Errors,
}

/// <summary>How well a response was predicted at held-out points.</summary>
/// <param name="HeldOut">The number of those points.</param>
/// <param name="Rmse">The root mean square error.</param>
/// <param name="MedianError">The median absolute error.</param>
/// <param name="RankCorrelation">Spearman's; null if either the values or the predictions are all equal.</param>
/// <param name="NoiseSd">The median of the surrogate's standard deviation at those points.</param>
/// <param name="NoiseFrom">What that was learnt from.</param>
internal sealed record FitQuality(
    int HeldOut, double Rmse, double MedianError, double? RankCorrelation, double NoiseSd, NoiseSource NoiseFrom)
{
    public static FitQuality Of(List<(double Seen, double Predicted)> points, double noiseSd, NoiseSource noiseFrom)
    {
        var errors = points.ConvertAll(point => Math.Abs(point.Seen - point.Predicted));
        var (first, second) =
            (CentredRanks(points.Select(point => point.Seen)), CentredRanks(points.Select(point => point.Predicted)));
        var correlation = Dot(first, second) / Math.Sqrt(Dot(first, first) * Dot(second, second));
        return new(
            points.Count,
            errors.Aggregate(0.0, PortableMath.Hypot) / Math.Sqrt(points.Count),
            SampleSummary.Median(errors)!.Value,
            double.IsFinite(correlation) ? correlation : null,
            noiseSd,
            noiseFrom);
    }

    private static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

    // Equal values share the mean of their ranks.
    private static double[] CentredRanks(IEnumerable<double> values)
    {
        var sorted = values.Index().OrderBy(one => one.Item).Select((one, rank) => (one.Index, one.Item, Rank: rank)).ToList();
        var ranks = new double[sorted.Count];
        foreach (var ties in sorted.GroupBy(one => one.Item))
        {
            var shared = ties.Average(one => one.Rank) - ((sorted.Count - 1) / 2.0);
            ties.ToList().ForEach(one => ranks[one.Index] = shared);
        }

        return ranks;
    }
}
