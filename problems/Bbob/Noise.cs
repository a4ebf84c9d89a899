namespace ExpensiveOptBench.Problems.Bbob;

internal enum NoiseModel
{
    Gauss,
    Uniform,
    Cauchy,
}

/// <summary>The noise of COCO's noisy suite (Hansen, Finck, Ros and Auger 2009).</summary>
internal sealed record Noise(NoiseModel Model, bool IsSevere, int Dimension)
{
    private double Strength => IsSevere ? 1 : 0.01;

    /// <summary>A noisy gap to the optimum. The draws are made in COCO's order, so that its sequences can be replayed.</summary>
    public double Disturb(double gap, Func<double> uniform, Func<double> normal) => Model switch
    {
        NoiseModel.Gauss => gap * PortableMath.Exp(Strength * normal()),
        NoiseModel.Uniform => gap * PortableMath.Pow(uniform(), Strength) * Inflation(gap, uniform()),
        _ => gap + (Strength * Math.Max(0, 1000 + Outlier(uniform(), normal(), normal()))),
    };

    // It grows as the gap closes. Rounding can leave a gap just below 0, which has no power.
    private double Inflation(double gap, double uniform) =>
        Math.Max(1, PortableMath.Pow(1e9 / (Math.Max(gap, 0) + 1e-99), Strength * (0.49 + (1.0 / Dimension)) * uniform));

    private double Outlier(double uniform, double numerator, double denominator) =>
        uniform < (IsSevere ? 0.2 : 0.05) ? numerator / Math.Abs(denominator + 1e-199) : 0;
}
