using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>A Gaussian process for one output, on the warped scale under which its observations are most likely.</summary>
internal sealed class OutputModel(int dimension, bool isExact, int capacity = OutputModel.Capacity) : IPosterior
{
    public const int Capacity = 320;

    private readonly GaussianProcessSettings settings = SettingsFor(dimension, isExact);
    private readonly TrainingSet data = new(capacity);
    private int fits;

    public List<Sample> Samples => data.Samples;

    public Warp Warp { get; private set; } = new(new(0, 1), 2);

    public bool IsStale => data.IsStale;

    /// <summary>After an update, its observations are those of <see cref="Samples"/>, warped.</summary>
    public GaussianProcess Process { get; private set; } = new(dimension, SettingsFor(dimension, isExact));

    public static GaussianProcessSettings SettingsFor(int dimension, bool isExact) => new()
    {
        // Under noise the mode grows faster than the default's 0.2 √d. Among many variables most matter little, short steps in
        // them show nothing, and under short length scales the search never dares a long one.
        LengthScale = isExact ? null : new(Math.Clamp(0.15 * dimension, 0.3, 5), 0.025, 1e3) { LogSd = Math.Sqrt(3) },
        NoiseVariance = isExact ? new(1e-6, 1e-8, 0.1) { LogSd = 4 } : new(0.01, 1e-6, 10) { LogSd = 2 },
        MaxFitPoints = Capacity,
    };

    public void Add(Sample sample)
    {
        data.Add(sample);

        // Over capacity the next update thins the data and fits anew, and a long history would make this step cubic.
        if (Samples.Count <= capacity)
        {
            Process.Add(sample.Features, Warp.Apply(sample.Value));
        }
    }

    /// <summary>Fits again if enough is new, and then tries a weaker or a stronger warp, in turn.</summary>
    /// <param name="focus">Where the model has to be best.</param>
    public void Update(double[] focus)
    {
        if (!IsStale)
        {
            return;
        }

        data.Refresh(focus, Process.Hyperparameters.LengthScales);
        var warp = Warp.Of(Samples, Warp.Strength, isExact);
        var held = Fit(warp, Process.Hyperparameters, 20);
        var step = fits++ % 2 == 0 ? 1 : -1;
        step = warp.Strength + step is < 0 or > Warp.Strongest ? -step : step;
        var rival = Fit(warp with { Strength = warp.Strength + step }, held.Process.Hyperparameters, 8);
        (Warp, Process, _) = rival.Evidence > held.Evidence ? rival : held;
    }

    /// <summary>
    /// The warped level below which the output's mean is within <paramref name="limit"/>. Noise that is symmetric after warping
    /// is skewed before it, so the mean lies above the median that the process tracks.
    /// </summary>
    public double LevelOf(double limit) =>
        Warp.Apply(limit) - (Warp.Bend * PortableMath.Pow(Process.NoiseStandardDeviation, 2) / 2);

    public Prediction Predict(ReadOnlySpan<double> x, Span<double> meanGradient, Span<double> deviationGradient) =>
        Process.Predict(x, meanGradient, deviationGradient);

    public void PredictMany(ReadOnlySpan<double> xs, Span<double> means, Span<double> deviations) =>
        Process.PredictMany(xs, means, deviations);

    private (Warp Warp, GaussianProcess Process, double Evidence) Fit(Warp warp, Hyperparameters start, int effort)
    {
        var (process, logJacobian) = (new GaussianProcess(dimension, settings) { Hyperparameters = start }, 0.0);
        foreach (var sample in Samples)
        {
            process.Add(sample.Features, warp.Apply(sample.Value));
            logJacobian += warp.LogSlope(sample.Value);
        }

        return (warp, process, process.Fit(effort) + logJacobian);
    }
}
