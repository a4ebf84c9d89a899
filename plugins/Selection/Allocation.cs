using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Selection;

/// <summary>Optimal computing budget allocation (Chen, Lin, Yücesan and Chick 2000), over systems or groups of them.</summary>
internal static class Allocation
{
    // Relative to the largest gap or spread. It keeps ties and equal replications from dividing by zero.
    private const double Floor = 1e-9;

    /// <summary>The share of all samples that each should have. One that fails gets none, unless all do.</summary>
    /// <param name="tallies">The samples so far.</param>
    /// <param name="pooledDegrees">The degrees of freedom with which each variance is shrunk towards the pooled one.</param>
    public static double[] Shares(IReadOnlyList<Tally> tallies, int pooledDegrees = 0)
    {
        var shares = new double[tallies.Count];
        int[] working = [.. Enumerable.Range(0, shares.Length).Where(j => double.IsFinite(tallies[j].Mean))];
        if (working.Length == 0)
        {
            return [.. shares.Select(_ => 1.0 / shares.Length)];
        }

        var best = working.MinBy(j => tallies[j].Mean);
        var unit = working.Max(j => Math.Max(tallies[j].Mean - tallies[best].Mean, tallies[j].StandardDeviation));
        var pooled = working.Sum(SumOfSquares) / working.Sum(Degrees);
        var squares = 0.0;
        foreach (var j in working.Where(j => j != best))
        {
            shares[j] = PortableMath.Pow(Spread(j) / Scaled(tallies[j].Mean - tallies[best].Mean), 2);
            squares += PortableMath.Pow(shares[j] / Spread(j), 2);
        }

        shares[best] = working.Length == 1 ? 1 : Spread(best) * Math.Sqrt(squares);
        var total = shares.Sum();
        return [.. shares.Select(share => share / total)];

        double SumOfSquares(int j) => Degrees(j) * PortableMath.Pow(Scaled(tallies[j].StandardDeviation), 2);

        double Spread(int j) => Math.Sqrt((SumOfSquares(j) + (pooledDegrees * pooled)) / (Degrees(j) + pooledDegrees));

        long Degrees(int j) => Math.Max(tallies[j].Count - 1, 1);

        double Scaled(double value) => value / unit > Floor ? value / unit : Floor;
    }

    /// <summary>Among <paramref name="open"/>, the first that is furthest below its share of one more sample.</summary>
    public static int MostStarved(IReadOnlyList<Tally> tallies, IEnumerable<int> open, int pooledDegrees = 0)
    {
        var (shares, total) = (Shares(tallies, pooledDegrees), tallies.Sum(tally => tally.Count) + 1);
        return open.MaxBy(j => (shares[j] * total) - tallies[j].Count);
    }
}
