namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>Keeps an integer leaving its cell with a chance of at least alpha (Hamano and others 2022).</summary>
internal static class Margin
{
    /// <summary>The corrected mean and standard deviation of one integer, whose cell has at least one finite side.</summary>
    public static (double Mean, double Deviation) Correct(double mean, double deviation, double low, double high, double alpha)
    {
        if (double.IsInfinity(low) || double.IsInfinity(high))
        {
            var (threshold, reach) = (double.IsInfinity(low) ? high : low, deviation * Critical(alpha));
            return (Math.Clamp(mean, threshold - reach, threshold + reach), deviation);
        }

        var (below, above) = (Normal.Cdf((low - mean) / deviation), Normal.Cdf((mean - high) / deviation));
        var (within, least) = (1 - below - above, alpha / 2);
        if (Math.Min(below, above) >= least)
        {
            return (mean, deviation);
        }

        // What the tails gain is taken from all three chances, in proportion to their excess over the least.
        (below, above) = (Math.Max(below, least), Math.Max(above, least));
        var share = (1 - below - above - within) / (below + above + within - (3 * least));
        double CriticalFor(double tail) => Critical(Math.Clamp(tail + (share * (tail - least)), 1e-10, 0.5 - 1e-10));
        var (a, b) = (CriticalFor(below), CriticalFor(above));
        return (((low * b) + (high * a)) / (a + b), (high - low) / (a + b));
    }

    // The z with this chance above it, by Newton's method on ln Φ. That is concave, so the steps cannot swing.
    private static double Critical(double tail)
    {
        var logTail = PortableMath.Log(tail);
        var z = Math.Sqrt(-2 * logTail);
        for (var step = 0; step < 7; step++)
        {
            z += (Normal.LogCdf(-z) - logTail) / Normal.InverseMillsRatio(-z);
        }

        return z;
    }
}
