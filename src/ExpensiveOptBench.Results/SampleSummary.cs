namespace ExpensiveOptBench.Results;

/// <summary>
/// Summaries of a sample that hold for values near 1e200, whose squares overflow, and are exact for equal values.
/// </summary>
internal static class SampleSummary
{
    /// <summary>The mean, and the standard deviation if there are at least two values.</summary>
    public static (double Mean, double? Sd) Of(IReadOnlyList<double> values)
    {
        var first = values[0];
        var mean = first + values.Sum(value => (value / values.Count) - (first / values.Count));
        var scale = values.Max(value => Math.Abs(value - mean));
        return (
            mean,
            values.Count < 2 ? null
            : scale == 0 ? 0
            : scale * Math.Sqrt(values.Sum(value => PortableMath.Pow((value - mean) / scale, 2)) / (values.Count - 1)));
    }

    /// <summary>Null if there are no values.</summary>
    public static double? Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? null : (sorted[(sorted.Length - 1) / 2] / 2) + (sorted[sorted.Length / 2] / 2);
    }
}
