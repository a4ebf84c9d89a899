namespace ExpensiveOptBench.Reports.Statistics;

/// <summary>Ranks within a sample of scores.</summary>
internal static class Ranking
{
    /// <summary>The least value has rank 1, and values that differ only by rounding share the mean of their ranks.</summary>
    public static double[] Ascending(double[] values, Rounding rounding = default)
    {
        double[] sorted = [.. values];
        int[] places = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(sorted, places);
        var ranks = new double[values.Length];
        for (int first = 0, end; first < sorted.Length; first = end)
        {
            end = first + 1;
            while (end < sorted.Length && rounding.Compare(sorted[end], sorted[first]) == 0)
            {
                end++;
            }

            for (var i = first; i < end; i++)
            {
                ranks[places[i]] = (first + end + 1) / 2.0;
            }
        }

        return ranks;
    }
}
