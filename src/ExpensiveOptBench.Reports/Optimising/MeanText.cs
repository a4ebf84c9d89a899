using ExpensiveOptBench.Results;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Optimising;

/// <summary>Writes a mean to three digits of its interval's half-width, so that it shows no more than is known.</summary>
internal static class MeanText
{
    public static string Mean(MeanEstimate estimate) => Round(estimate.Mean, estimate);

    /// <summary>Null if there is no interval, or it has no width.</summary>
    public static string? Range(MeanEstimate? estimate) =>
        estimate is { Low: { } low, High: { } high } && low < high ? $"{Round(low, estimate)} to {Round(high, estimate)}" : null;

    /// <summary>As in "12.3 (95% interval 12.1 to 12.5)".</summary>
    public static string Whole(MeanEstimate estimate) =>
        Mean(estimate) + (Range(estimate) is { } range ? $" (95% interval {range})" : "");

    private static string Round(double value, MeanEstimate estimate)
    {
        var step = ((estimate.High / 2) - (estimate.Low / 2)) / 100 ?? 0;
        var decimals = step > 0 ? Math.Max(0, -Math.Floor(PortableMath.Log10(step))) : double.PositiveInfinity;
        return decimals <= 8 && Math.Abs(value) < 1e15 ? Fixed(value, (int)decimals)! : Resolving(value, 0);
    }
}
