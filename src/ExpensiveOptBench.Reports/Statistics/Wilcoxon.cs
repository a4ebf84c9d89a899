using MathNet.Numerics.Distributions;

namespace ExpensiveOptBench.Reports;

/// <summary>The two-sided Wilcoxon signed-rank test. Zero differences are dropped, and tied ones share their mean rank.</summary>
/// <param name="Positive">The sum of the ranks of the positive differences.</param>
/// <param name="Negative">The sum of the ranks of the negative ones.</param>
/// <param name="P">The p-value.</param>
internal readonly record struct Wilcoxon(double Positive, double Negative, double P)
{
    private const int ExactLimit = 50;

    public static Wilcoxon Test(IEnumerable<double> differences)
    {
        double[] nonZero = [.. differences.Where(difference => difference != 0)];
        var ranks = Ranking.Ascending([.. nonZero.Select(Math.Abs)]);
        var positive = ranks.Where((_, i) => nonZero[i] > 0).Sum();
        var negative = ranks.Sum() - positive;
        var smaller = Math.Min(positive, negative);
        var tail = ranks.Length <= ExactLimit ? ExactTail(ranks, smaller) : NormalTail(ranks, smaller);
        return new(positive, negative, Math.Min(1, 2 * tail));
    }

    /// <summary>The fewest pairs with which the p-value can be as small as <paramref name="level"/>: all of one sign.</summary>
    public static int PairsNeeded(double level) => (int)Math.Ceiling(1 - Math.Log2(level));

    // Counts the sign patterns of the ranks at hand, so it stays exact under ties. Doubling makes half ranks whole.
    private static double ExactTail(double[] ranks, double statistic)
    {
        var patterns = new double[(int)(2 * statistic) + 1];
        patterns[0] = 1;
        foreach (var rank in ranks)
        {
            var step = (int)(2 * rank);
            for (var sum = patterns.Length - 1; sum >= step; sum--)
            {
                patterns[sum] += patterns[sum - step];
            }
        }

        return Math.ScaleB(patterns.Sum(), -ranks.Length);
    }

    // Taking the variance from the ranks themselves is the usual correction for ties.
    private static double NormalTail(double[] ranks, double statistic) =>
        Normal.CDF(ranks.Sum() / 2, Math.Sqrt(ranks.Sum(rank => rank * rank) / 4), statistic);
}
