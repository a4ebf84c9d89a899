namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// The values of some sites in units that suit a model: 0 near the lowest and 1 at the median, so that shifting or scaling the
/// objective changes nothing. A failure counts as a poor value.
/// </summary>
internal sealed class Heights
{
    private const double LeastBend = 0.05, MostBend = 1e4, BendStep = 1.5;
    private const double LowTail = -0.5;

    /// <param name="sites">At least one of them is a success.</param>
    /// <param name="isNoisy">If so, 0 is at the lowest tenth, since the very lowest value is a lucky one.</param>
    public Heights(List<Site> sites, bool isNoisy)
    {
        var sorted = sites.Select(site => site.Value).Where(double.IsFinite).Order().ToList();
        var low = sorted[isNoisy ? sorted.Count / 10 : 0];
        var above = sorted.FindIndex(sorted.Count / 2, value => value > low);
        Unit = Math.Min(above < 0 ? Math.Max(Math.Abs(low), 1e-100) : sorted[above] - low, double.MaxValue);
        double Of(double value) => Math.Clamp((value - low) / Unit, -1e6, isNoisy ? 1e12 : 1e6);
        var failure = Math.Min(Of(sorted[^1]), 2) + 1;
        Straight = [.. sites.Select(site => double.IsFinite(site.Value) ? Of(site.Value) : failure)];
    }

    /// <summary>In the objective's units.</summary>
    public double Unit { get; }

    public double[] Straight { get; }

    /// <summary>
    /// With large values compressed, by ln(1 + bend u) / ln(1 + bend), against cliffs and heavy tails. So are those far below 0.
    /// </summary>
    public double[] Bent(double bend) => Array.ConvertAll(Straight, u => Bend(u, bend).Value);

    /// <summary>This bend or a neighbouring one, whichever makes the results most likely.</summary>
    public double LikeliestBend(double bend, Regression regression) =>
        new[] { bend, bend * BendStep, bend / BendStep }
            .Where(other => other is >= LeastBend and <= MostBend)
            .MaxBy(other => regression.LogLikelihood(Bent(other)) + LogJacobian(other));

    private double LogJacobian(double bend) => Straight.Sum(u => PortableMath.Log(Bend(u, bend).Slope));

    private static (double Value, double Slope) Bend(double u, double bend)
    {
        var slope = bend / PortableMath.Log(1 + bend);
        var depth = slope * u / LowTail;
        return u > 0 ? (slope * PortableMath.Log(1 + (bend * u)) / bend, slope / (1 + (bend * u)))
            : depth > 1 ? (LowTail * (1 + PortableMath.Log(depth)), slope / depth)
            : (slope * u, slope);
    }
}
