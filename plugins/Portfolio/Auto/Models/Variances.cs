using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>The variance of each <see cref="Part"/>, in a model's units. They pass from each model to the next.</summary>
internal sealed class Variances(bool isNoisy)
{
    // The constant term, of which little is known beforehand.
    private const double Level = 10;

    // Keeps a part that the data say nothing about where it is.
    private const double Inertia = 1e-3;

    // A few results can always be explained by scatter alone, and a part at 0 would never return. So a prior gives each part a
    // small share of the whole. It is worth a fraction of one result, and lets the scatter of exact values vanish.
    private const double PriorShare = 0.1;
    private readonly (double Smooth, double Rough) priorWeight = isNoisy ? (0.5, 0.05) : (0.1, 0);

    private readonly double[] values = isNoisy
        ? [1, 0.3, 0.1, 0.03, 0.1, 0.01, 0.03, 0.03, 0.3, 0.03, 0.01]
        : [1, 1, 0.1, 0.1, 0.1, 1e-3, 1e-6, 1e-3, 0, 0, 0];

    /// <summary>The variance of one replication that comparing points on one sample path does not remove.</summary>
    public double Uncancelled => this[Part.Scatter] + this[Part.RemoteScatter] + this[Part.SharedSlope] + this[Part.SharedRipple];

    /// <summary>What stays of that close to the centre, over the variance of the function itself.</summary>
    public double NoiseToSignal =>
        (Uncancelled - this[Part.RemoteScatter]) / (SumBefore(Part.Scatter) + this[Part.RemoteScatter]);

    /// <summary>The share of the function's variation that is linear or quadratic. Without noise, scatter counts too.</summary>
    public double QuadraticShare => SumBefore(Part.Swell) / SumBefore(isNoisy ? Part.Scatter : Part.SharedLevel);

    public double this[Part part] => values[(int)part];

    public double Covariance(ReadOnlySpan<double> parts) => Level + Vectors.Dot(values, parts);

    /// <summary>
    /// One step of MacKay's fixed point for the marginal likelihood. Each variance grows by the ratio of what the data show of
    /// its part, y'K⁻¹CK⁻¹y, to what was expected, tr(K⁻¹C).
    /// </summary>
    public void Update(double[] found, double[] expected)
    {
        var share = PriorShare * (PortableMath.Sum(values) - this[Part.SharedLevel]);
        for (var part = 0; part < (isNoisy ? Kernel.Parts : (int)Part.SharedLevel); part++)
        {
            var (old, isRough) = (values[part], part >= (int)Part.Ripple);
            var prior = isRough ? priorWeight.Rough : priorWeight.Smooth;
            var ratio = ((Math.Max(found[part], 0) * old) + Inertia + (prior * share / old))
                / ((Math.Max(expected[part], 0) * old) + Inertia + prior);
            var step = double.IsNaN(ratio) ? 1 : Math.Clamp(ratio, 0.1, 10);
            values[part] = Math.Clamp(old * step, isRough ? 1e-10 : 1e-6, 1e4);
        }
    }

    private double SumBefore(Part part) => PortableMath.Sum(values.AsSpan(0, (int)part));
}
