using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Selection;

/// <summary>
/// Exact k-means of sorted numbers, by dynamic programming. Microsoft.ML's k-means is Lloyd's iteration, which finds only a
/// local optimum; in one dimension the clusters are runs, and the best ones take k n log n steps.
/// </summary>
internal sealed class SortedKMeans
{
    private readonly double[] sums, squares;

    private SortedKMeans(double[] values)
    {
        var units = Standardisation.Of(values);
        (sums, squares) = (new double[values.Length + 1], new double[values.Length + 1]);
        for (var i = 0; i < values.Length; i++)
        {
            var value = units.Apply(values[i]);
            (sums[i + 1], squares[i + 1]) = (sums[i] + value, squares[i] + (value * value));
        }
    }

    /// <summary>The index at which each cluster starts. There are no more clusters than distinct values.</summary>
    public static int[] Starts(double[] sorted, int clusters) =>
        new SortedKMeans(sorted).Solve(sorted.Length, Math.Min(clusters, sorted.Distinct().Count()));

    private int[] Solve(int count, int clusters)
    {
        // In layer k, entry n is the best division of the first n values into k + 1 clusters.
        var layers = new Division[clusters][];
        for (var k = 0; k < clusters; k++)
        {
            var costs = Enumerable.Range(0, count + 1).Select(n => k == 0 && n > 0 ? Scatter(0, n) : double.PositiveInfinity);
            layers[k] = [.. costs.Select(cost => new Division(cost, 0))];
            if (k > 0)
            {
                Fill(layers[k - 1], layers[k], (k + 1, count), (k, count - 1));
            }
        }

        var starts = new int[clusters];
        for (var (k, end) = (clusters - 1, count); k > 0; k--)
        {
            end = starts[k] = layers[k][end].Start;
        }

        return starts;
    }

    // The last cluster's start never moves left as values are added, so the middle entry bounds the search in each half.
    private void Fill(Division[] fewer, Division[] layer, (int From, int To) ends, (int From, int To) starts)
    {
        if (ends.From > ends.To)
        {
            return;
        }

        var end = (ends.From + ends.To) / 2;
        for (var start = starts.From; start <= Math.Min(starts.To, end - 1); start++)
        {
            var cost = fewer[start].Cost + Scatter(start, end);
            layer[end] = cost < layer[end].Cost ? new(cost, start) : layer[end];
        }

        Fill(fewer, layer, (ends.From, end - 1), (starts.From, layer[end].Start));
        Fill(fewer, layer, (end + 1, ends.To), (layer[end].Start, starts.To));
    }

    private double Scatter(int from, int to) =>
        squares[to] - squares[from] - (PortableMath.Pow(sums[to] - sums[from], 2) / (to - from));

    /// <summary>The scatter within clusters, and where the last cluster starts.</summary>
    private readonly record struct Division(double Cost, int Start);
}
