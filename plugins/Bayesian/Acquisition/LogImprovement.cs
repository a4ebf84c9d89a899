using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>A model, and a level that its function should be below.</summary>
/// <param name="Noise">If above 0, discounts points by their <see cref="LogImprovement.Novelty"/> under it.</param>
internal sealed record Target(IPosterior Model, double Level, double Noise = 0);

/// <summary>
/// Minus the log of expected improvement (Ament and others 2023) times the chance of meeting every limit. With no objective, it
/// is that chance alone.
/// </summary>
internal sealed class LogImprovement(int dimension, Target? objective, IReadOnlyList<Target> limits)
{
    private readonly Target[] targets = objective is null ? [.. limits] : [objective, .. limits];
    private readonly double[] meanGradient = new double[dimension], deviationGradient = new double[dimension];

    public double Loss(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient.Clear();
        var loss = 0.0;
        foreach (var target in targets)
        {
            var (mean, deviation) = target.Model.Predict(x, meanGradient, deviationGradient);
            var z = (target.Level - mean) / deviation;
            var isObjective = ReferenceEquals(target, objective);
            var slope = isObjective ? SlopeOfLogH(z) : Normal.InverseMillsRatio(z);
            loss -= Term(target, z, deviation);
            Vectors.Axpy(slope / deviation, meanGradient, gradient);
            var elasticity = (isObjective ? 1 : 0) + NoveltyElasticity(target.Noise, deviation) - (slope * z);
            Vectors.Axpy(-elasticity / deviation, deviationGradient, gradient);
        }

        return loss;
    }

    /// <summary>The loss at each of <paramref name="count"/> points, given one after another.</summary>
    public double[] Losses(ReadOnlySpan<double> xs, int count)
    {
        var (losses, means, deviations) = (new double[count], new double[count], new double[count]);
        foreach (var target in targets)
        {
            target.Model.PredictMany(xs, means, deviations);
            for (var i = 0; i < count; i++)
            {
                losses[i] -= Term(target, (target.Level - means[i]) / deviations[i], deviations[i]);
            }
        }

        return losses;
    }

    /// <summary>
    /// 1 - σ/√(s² + σ²): near 0 where one more noisy value would teach nothing (Huang, Allen, Notz and Miller 2006).
    /// </summary>
    public static double Novelty(double noise, double deviation)
    {
        var total = PortableMath.Hypot(noise, deviation);
        return deviation / total * deviation / (total + noise);
    }

    // The derivative of ln Novelty with respect to ln s.
    private static double NoveltyElasticity(double noise, double deviation)
    {
        var share = noise / PortableMath.Hypot(noise, deviation);
        return share * (1 + share);
    }

    // Φ/h. Far out, the two logs are too large for their difference to be accurate.
    private static double SlopeOfLogH(double z) => z < -1e3 ? -z : PortableMath.Exp(Normal.LogCdf(z) - Normal.LogH(z));

    private double Term(Target target, double z, double deviation) =>
        (ReferenceEquals(target, objective) ? PortableMath.Log(deviation) + Normal.LogH(z) : Normal.LogCdf(z))
        + (target.Noise > 0 ? PortableMath.Log(Novelty(target.Noise, deviation)) : 0);
}
