namespace ExpensiveOptBench.Reports.Statistics;

/// <summary>Compares scores so that the last bits of floating-point arithmetic decide nothing.</summary>
/// <param name="Noise">The error that the scores may have inherited from their values; 0 if that is negligible.</param>
internal readonly record struct Rounding(double Noise)
{
    private const double Slack = 1e-9;

    // Beyond this the values hold too few digits to score at all, and real differences must still show.
    private const double MostNoise = 0.01;

    /// <summary>The sign of the difference, or 0 if it is too small to be more than rounding.</summary>
    public int Compare(double one, double other)
    {
        var slack = Slack * Math.Max(1, Math.Max(Math.Abs(one), Math.Abs(other)) / 100);
        return Math.Abs(one - other) <= slack + Math.Min(Noise, MostNoise) ? 0 : one.CompareTo(other);
    }

    /// <summary>A value cut to nine significant digits, as a key to sort by or a figure to publish.</summary>
    public static double Settle(double value)
    {
        var culture = System.Globalization.CultureInfo.InvariantCulture;
        return double.Parse(value.ToString("g9", culture), culture);
    }
}
