namespace ExpensiveOptBench.Reports.Statistics;

/// <summary>Compares scores so that the last bits of floating-point arithmetic decide nothing.</summary>
internal static class Rounding
{
    private const double Slack = 1e-9;

    /// <summary>The sign of the difference, or 0 if it is too small to be more than rounding.</summary>
    public static int Compare(double one, double other) =>
        Math.Abs(one - other) <= Slack * Math.Max(1, Math.Max(Math.Abs(one), Math.Abs(other)) / 100) ? 0 : one.CompareTo(other);

    /// <summary>A value cut to nine significant digits, as a key to sort by or a figure to publish.</summary>
    public static double Settle(double value)
    {
        var culture = System.Globalization.CultureInfo.InvariantCulture;
        return double.Parse(value.ToString("g9", culture), culture);
    }
}
