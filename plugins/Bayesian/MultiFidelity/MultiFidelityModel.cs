using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>
/// Keeps a <see cref="JointProcess"/> fitted, one level after another from the cheapest up. All levels share the warp that suits
/// the cheapest, so that a linear relation between them stays nearly linear.
/// </summary>
internal sealed class MultiFidelityModel
{
    // The most observations over all levels.
    private const int Capacity = 450;

    private readonly int dimension;
    private readonly IReadOnlyList<Fidelity> levels;
    private readonly OutputModel cheapest;
    private readonly TrainingSet[] dearer;
    private readonly (double Rho, Hyperparameters? Kernel)[] fits;
    private readonly double[] worst;
    private readonly List<(int Level, Sample Sample)> rows = [];

    /// <param name="levels">From the cheapest up.</param>
    public MultiFidelityModel(int dimension, IReadOnlyList<Fidelity> levels)
    {
        var share = Math.Clamp(Capacity / levels.Count, 40, OutputModel.Capacity);
        (this.dimension, this.levels, cheapest) = (dimension, levels, new(dimension, levels[0].IsDeterministic, share));
        dearer = [.. levels.Skip(1).Select(_ => new TrainingSet(share))];
        fits = [.. levels.Select(_ => (1.0, (Hyperparameters?)null))];
        worst = [.. levels.Select(_ => double.NegativeInfinity)];
    }

    /// <summary>Null until the first <see cref="Update"/>.</summary>
    public JointProcess? Process { get; private set; }

    public bool HasData => cheapest.Samples.Count > 0 || dearer.Any(set => set.Samples.Count > 0);

    /// <summary>Takes in an observation. A failure counts as the worst value so far at its level, if there is one.</summary>
    public void Add(int level, Sample sample)
    {
        sample = double.IsFinite(sample.Value) ? sample : sample with { Value = worst[level] };
        if (!double.IsFinite(sample.Value))
        {
            return;
        }

        worst[level] = Math.Max(worst[level], sample.Value);
        if (level == 0)
        {
            cheapest.Add(sample);
        }
        else
        {
            dearer[level - 1].Add(sample);
        }

        Extend(level, sample);
    }

    /// <summary>Fits again those levels at which enough is new.</summary>
    public void Update(double[] focus)
    {
        if (Process is not null && !cheapest.IsStale && !dearer.Any(set => set.IsStale))
        {
            return;
        }

        cheapest.Update(focus);
        Process = new(dimension);
        rows.Clear();
        Process.AddLevel(Law(0, cheapest.Process.Hyperparameters, Warped(cheapest.Samples)));
        cheapest.Samples.ForEach(sample => Extend(0, sample));
        for (var level = 1; level < levels.Count; level++)
        {
            Process.AddLevel(FitLevel(level, focus));
            dearer[level - 1].Samples.ForEach(sample => Extend(level, sample));
        }
    }

    /// <summary>The few evaluated points of each level that look best at that level.</summary>
    public IEnumerable<Sample> Leaders(int perLevel) => rows
        .Select((row, index) => (row.Level, row.Sample, Value: Process!.FittedValue(index)))
        .GroupBy(row => row.Level)
        .SelectMany(level => level.OrderBy(row => row.Value).Take(perLevel).Select(row => row.Sample));

    private static Discrepancy Law(double rho, Hyperparameters kernel, double[] residuals)
    {
        var (centre, scale) = Standardisation.Of(residuals);
        var unit = PortableMath.Pow(Math.Clamp(scale, 1e-50, 1e50), 2);
        var noise = Math.Max(kernel.NoiseVariance, 1e-9 * kernel.SignalVariance);
        return new(rho, centre, kernel.LengthScales, unit * kernel.SignalVariance, unit * noise);
    }

    private static double[] Residuals(double[] values, double rho, double[] below) =>
        [.. values.Zip(below, (y, m) => y - (rho * m))];

    // Generalised least squares with a free constant, and a normal prior on rho of mean 1 and variance 1.
    private static double Regress(List<Sample> samples, double[] values, double[] below, Discrepancy law)
    {
        var (points, factor) = (new KernelPoints(KernelShape.Matern52, law.LengthScales, law.Variance), new Cholesky());
        foreach (var sample in samples)
        {
            points.Add(sample.Features);
            var row = points.Covariances(sample.Features).ToArray();
            row[^1] += law.Noise;
            factor.Append(row);
        }

        double[] ones = [.. values.Select(_ => 1.0)], y = [.. values], m = [.. below];
        Array.ForEach([ones, y, m], vector => factor.SolveLower(vector));
        Vectors.Axpy(-Vectors.Dot(ones, m) / Vectors.Dot(ones, ones), ones, m);
        return (Vectors.Dot(m, y) + 1) / (Vectors.Dot(m, m) + 1);
    }

    private double[] Warped(List<Sample> samples) => [.. samples.Select(sample => cheapest.Warp.Apply(sample.Value))];

    private void Extend(int level, Sample sample)
    {
        Process?.Add(level, sample.Features, cheapest.Warp.Apply(sample.Value));
        rows.Add((level, sample));
    }

    // The kernel and rho are fitted in turn, to what the level below leaves unexplained.
    private Discrepancy FitLevel(int level, double[] focus)
    {
        var data = dearer[level - 1];
        var process = new GaussianProcess(dimension, OutputModel.SettingsFor(dimension, levels[level].IsDeterministic));
        var (rho, kernel) = (fits[level].Rho, fits[level].Kernel ?? process.Hyperparameters);
        var rounds = !data.IsStale || data.Samples.Count < 3 ? 0 : data.Samples.Count < 30 ? 3 : 1;
        if (data.IsStale)
        {
            data.Refresh(focus, kernel.LengthScales);
        }

        var values = Warped(data.Samples);
        double[] below = [.. data.Samples.Select(sample => Process!.Mean(level - 1, sample.Features))];
        data.Samples.ForEach(sample => process.Add(sample.Features, 0));
        process.Hyperparameters = kernel;
        for (var round = 0; round < rounds; round++)
        {
            rho = Regress(data.Samples, values, below, Law(rho, kernel, Residuals(values, rho, below)));
            foreach (var (i, residual) in Residuals(values, rho, below).Index())
            {
                process.SetValue(i, residual);
            }

            process.Fit(20);
            kernel = process.Hyperparameters;
        }

        fits[level] = (rho, kernel);
        return Law(rho, kernel, Residuals(values, rho, below));
    }
}
