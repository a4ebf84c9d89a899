namespace ExpensiveOptBench.Numerics;

/// <summary>How correlation falls with the distance r, measured in length scales.</summary>
public enum KernelShape
{
    /// <summary>(1 + √5 r + 5r²/3) exp(-√5 r): twice differentiable functions.</summary>
    Matern52,

    /// <summary>exp(-r²/2): very smooth functions.</summary>
    SquaredExponential,
}

/// <summary>
/// What is believed of a positive hyperparameter before any data. Unless it is log-normal, only its bounds count.
/// </summary>
/// <param name="Start">Its value until the first fit.</param>
/// <param name="Min">The least value allowed; above 0.</param>
/// <param name="Max">The greatest value allowed.</param>
public sealed record Hyperprior(double Start, double Min, double Max)
{
    /// <summary>The standard deviation of its logarithm, under a log-normal density whose mode is <see cref="Start"/>.</summary>
    public double LogSd { get; init; } = double.PositiveInfinity;

    /// <summary>A value that is not fitted.</summary>
    public static Hyperprior Fixed(double value) => new(value, value, value);
}

/// <summary>The form of a <see cref="GaussianProcess"/>. The defaults suit inputs in the unit cube, and noisy values.</summary>
public sealed record GaussianProcessSettings
{
    /// <summary>The kernel.</summary>
    public KernelShape Shape { get; init; }

    /// <summary>Whether all inputs have one length scale, rather than one each.</summary>
    public bool SharesLengthScale { get; init; }

    /// <summary>Whether the constant mean is the sample's, rather than fitted by generalised least squares.</summary>
    public bool UsesSampleMean { get; init; }

    /// <summary>
    /// The prior of a length scale. Null takes that of Hvarfner and others (2024), whose mode is 0.2 √dimension.
    /// </summary>
    public Hyperprior? LengthScale { get; init; }

    /// <summary>The prior of <see cref="Hyperparameters.SignalVariance"/>.</summary>
    public Hyperprior SignalVariance { get; init; } = new(1, 1e-3, 1e3) { LogSd = 1.5 };

    /// <summary>The prior of <see cref="Hyperparameters.NoiseVariance"/>. For exact values, fix it near 1e-6.</summary>
    public Hyperprior NoiseVariance { get; init; } = new(0.01, 1e-6, 10) { LogSd = 2 };

    /// <summary>Hyperparameters are fitted to an evenly spaced subset of at most this many observations.</summary>
    public int MaxFitPoints { get; init; } = 300;

    internal Hyperprior LengthScaleIn(int dimension) =>
        LengthScale ?? new(0.2048 * Math.Sqrt(Math.Max(dimension, 1)), 0.025, 1e3) { LogSd = Math.Sqrt(3) };
}

/// <summary>A kernel's parameters. The variances are in units of the variance of the observed values.</summary>
/// <param name="LengthScales">One per input.</param>
/// <param name="SignalVariance">The prior variance of the function.</param>
/// <param name="NoiseVariance">The variance of one replication about the function.</param>
public sealed record Hyperparameters(IReadOnlyList<double> LengthScales, double SignalVariance, double NoiseVariance);

/// <summary>A belief about a function's value at one point.</summary>
/// <param name="Mean">The posterior mean.</param>
/// <param name="StandardDeviation">The posterior standard deviation, without noise; above 0.</param>
public readonly record struct Prediction(double Mean, double StandardDeviation);
