using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// One output in units that suit a Gaussian process: 0 at its limit or at the best value seen, linear up to 1, which is where
/// points stop being of interest, and logarithmic beyond. The cheap model is mapped to the same units by a robust line.
/// </summary>
internal sealed class Gauge
{
    private readonly Func<Observation, double> read;
    private readonly Standardisation units;
    private readonly Standardisation cheapUnits = new(0, 1);
    private readonly double slope;
    private readonly double intercept;

    /// <param name="read">Takes the output from an observation.</param>
    /// <param name="limit">Its limit; null for the objective.</param>
    /// <param name="sample">Successful observations spread over the space, with the cheap model's if it is in use.</param>
    public Gauge(Func<Observation, double> read, double? limit, IReadOnlyList<(Observation Top, Observation? Cheap)> sample)
    {
        this.read = read;
        double[] values = [.. sample.Select(pair => read(pair.Top))];
        var centre = limit ?? values.Min();
        var scale = limit is { } bound and not 0 ? Math.Abs(bound) : Median(values.Select(value => Math.Abs(value - centre)));
        units = new(centre, scale > 0 ? scale : Standardisation.Of(values).Scale);
        var paired = sample.Where(pair => pair.Cheap is { Failed: false }).ToList();
        if (paired.Count > 0)
        {
            cheapUnits = Standardisation.Of([.. paired.Select(pair => read(pair.Cheap!))]);
            (slope, intercept) = TheilSen(
                paired.ConvertAll(pair => (cheapUnits.Apply(read(pair.Cheap!)), units.Apply(read(pair.Top)))));
        }
    }

    public double Of(Observation top) => Compress(units.Apply(read(top)));

    /// <summary>What the cheap model alone expects.</summary>
    public double Expect(Observation? cheap) =>
        cheap is null ? 0
        : cheap.Failed ? 2
        : Compress(intercept + (slope * cheapUnits.Apply(read(cheap))));

    private static double Compress(double u) => Math.Clamp(u > 1 ? 1 + PortableMath.Log(u) : u, -1e6, 1e6);

    private static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is [_, ..] sorted ? sorted[sorted.Count / 2] : 0;

    // The line goes through the better half, where it has to be right.
    private static (double Slope, double Intercept) TheilSen(List<(double X, double Y)> points)
    {
        var slope = Math.Max(0, Median(from a in points from b in points where a.X < b.X select (b.Y - a.Y) / (b.X - a.X)));
        return (
            slope,
            Median(points.OrderBy(point => point.X).Take((points.Count + 1) / 2).Select(point => point.Y - (slope * point.X))));
    }
}
