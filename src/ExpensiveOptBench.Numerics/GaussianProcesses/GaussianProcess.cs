using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExpensiveOptBench.Numerics.GaussianProcesses;

namespace ExpensiveOptBench.Numerics;

/// <summary>
/// Gaussian-process regression with a constant mean. Values go in and come out in their own units, of any magnitude. Adding an
/// observation costs n²; only new hyperparameters cost n³, so call <see cref="Fit"/> when the data have grown by a tenth or so.
/// </summary>
public sealed class GaussianProcess
{
    private const int Block = 64;

    private readonly GaussianProcessSettings settings;
    private readonly List<double[]> inputs = [];
    private readonly List<double> values = [], replications = [];
    private readonly Cholesky factor = new();
    private double[][] pending = [];
    private Hyperparameters parameters;
    private KernelPoints points;
    private Standardisation units;
    private double[] weights = [], work = [], block = [];
    private double constantMean;
    private int factored;
    private bool isSolved;

    /// <summary>A process over <paramref name="dimension"/> inputs, with no observations.</summary>
    public GaussianProcess(int dimension, GaussianProcessSettings? settings = null)
    {
        (Dimension, this.settings) = (dimension, settings ??= new());
        var lengthScales = new double[dimension];
        Array.Fill(lengthScales, settings.LengthScaleIn(dimension).Start);
        parameters = new(lengthScales, settings.SignalVariance.Start, settings.NoiseVariance.Start);
        points = NewPoints();
    }

    /// <summary>The number of inputs.</summary>
    public int Dimension { get; }

    /// <summary>The number of observations.</summary>
    public int Count => values.Count;

    /// <summary>The kernel's parameters: the priors' starts, the last fit's, or whatever was set.</summary>
    public Hyperparameters Hyperparameters
    {
        get => parameters;
        set
        {
            Vectors.RequireEqual(value.LengthScales.Count, Dimension);
            (parameters, isSolved) = (value, false);
            points = NewPoints();
            factored = 0;
        }
    }

    /// <summary>The standard deviation of one replication, in the values' units.</summary>
    public double NoiseStandardDeviation
    {
        get
        {
            Solve();
            return units.Scale * Math.Sqrt(parameters.NoiseVariance);
        }
    }

    /// <summary>Observes a finite <paramref name="value"/>, the mean of so many replications, at <paramref name="x"/>.</summary>
    public void Add(ReadOnlySpan<double> x, double value, int replications = 1)
    {
        Vectors.RequireEqual(x.Length, Dimension);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(replications);
        values.Add(Finite(value));
        inputs.Add(x.ToArray());
        this.replications.Add(replications);
        isSolved = false;
    }

    /// <summary>Changes the value of an observation, counted in the order of adding. This needs no new factorisation.</summary>
    public void SetValue(int index, double value) => (values[index], isSolved) = (Finite(value), false);

    /// <summary>
    /// Predicts from now on as if one replication at each of <paramref name="xs"/> had given the posterior mean there: means stay
    /// and deviations shrink (the kriging believer). It replaces those of the last call, and has no effect on a fit.
    /// </summary>
    public void SetPending(IEnumerable<double[]> xs)
    {
        double[][] copies = [.. xs.Select(x => x.ToArray())];
        Array.ForEach(copies, x => Vectors.RequireEqual(x.Length, Dimension));
        (pending, isSolved) = (copies, isSolved && pending.Length + copies.Length == 0);
    }

    /// <summary>Moves the hyperparameters from where they are towards their greatest posterior density.</summary>
    /// <param name="maxEvaluations">The most evaluations of the likelihood, each costing n³.</param>
    /// <returns>The log of that density, up to a constant, for comparing fits to the same data.</returns>
    public double Fit(int maxEvaluations = 50)
    {
        if (Count < 2)
        {
            return 0;
        }

        var size = Math.Min(Count, settings.MaxFitPoints);
        var scale = Standardisation.Of(CollectionsMarshal.AsSpan(values));
        var (x, y, counts) = (new double[size][], new double[size], new double[size]);
        for (var k = 0; k < size; k++)
        {
            var i = (int)((long)k * Count / size);
            (x[k], y[k], counts[k]) = (inputs[i], scale.Apply(values[i]), replications[i]);
        }

        var likelihood = new MarginalLikelihood(settings, x, y, counts);
        var search = new BoundedLbfgs(likelihood.Lower, likelihood.Upper)
        {
            MaxEvaluations = maxEvaluations,
            Tolerance = 2e-3,
            FirstStep = 0.5,
        };
        var logs = likelihood.ToLogs(parameters);
        var least = search.Minimise(likelihood.Evaluate, logs);
        Hyperparameters = likelihood.FromLogs(logs);
        return -least - (size * PortableMath.Log(scale.Scale));
    }

    /// <summary>
    /// The posterior mean at the input of an observation, counted in the order of adding. It costs next to nothing.
    /// </summary>
    public double FittedValue(int index)
    {
        Solve();
        return values[index] - (units.Scale * weights[index] * parameters.NoiseVariance / replications[index]);
    }

    /// <summary>The posterior at <paramref name="x"/>.</summary>
    public Prediction Predict(ReadOnlySpan<double> x)
    {
        Solve();
        points.Covariances(x).CopyTo(work);
        var mean = constantMean + Vectors.Dot(work, weights);
        factor.SolveLower(work);
        return new(units.Restore(mean), Deviation(Vectors.Dot(work, work)));
    }

    /// <summary>The posterior at <paramref name="x"/>, and the gradients of its mean and standard deviation.</summary>
    public Prediction Predict(ReadOnlySpan<double> x, Span<double> meanGradient, Span<double> deviationGradient)
    {
        var prediction = Predict(x);
        points.Gradient(weights, meanGradient);
        Vectors.Scale(units.Scale, meanGradient);
        factor.SolveUpper(work);
        points.Gradient(work, deviationGradient);
        Vectors.Scale(-units.Scale * (units.Scale / prediction.StandardDeviation), deviationGradient);
        return prediction;
    }

    /// <summary>The posterior at many points, several times quicker than one by one.</summary>
    /// <param name="xs">The points, one after another.</param>
    /// <param name="means">Receives one mean per point.</param>
    /// <param name="deviations">Receives one standard deviation per point. Leave it empty to pay n a point, not n².</param>
    public void PredictMany(ReadOnlySpan<double> xs, Span<double> means, Span<double> deviations = default)
    {
        Vectors.RequireEqual(xs.Length, means.Length * Dimension);
        Vectors.RequireEqual(deviations.Length, deviations.IsEmpty ? 0 : means.Length);
        Solve();
        block = block.Length < points.Count * Block ? new double[2 * points.Count * Block] : block;
        var batch = NewPoints();
        batch.Reserve(Block);
        for (var first = 0; first < means.Length; first += Block)
        {
            var size = Math.Min(Block, means.Length - first);
            batch.Truncate(0);
            for (var k = first; k < first + size; k++)
            {
                batch.Add(xs.Slice(k * Dimension, Dimension));
            }

            PredictBlock(batch, means.Slice(first, size), deviations.IsEmpty ? default : deviations.Slice(first, size));
        }
    }

    /// <summary>One function drawn from the posterior. Later changes to the process do not affect it.</summary>
    public PosteriorDraw Draw(RandomStream random)
    {
        Solve();
        var known = NewPoints();
        inputs.ForEach(x => known.Add(x));
        var copy = factor.Copy();
        copy.Truncate(Count);
        double[] residuals = [.. values.Select(value => units.Apply(value) - constantMean)];
        return new(known, copy, residuals, units with { Centre = units.Restore(constantMean) }, random);
    }

    private static double Finite(double value) =>
        double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(nameof(value), "Leave out failed values.");

    [MethodImpl(Vectors.Hot)]
    private void PredictBlock(KernelPoints batch, Span<double> means, Span<double> deviations)
    {
        var size = means.Length;
        var covariances = block.AsSpan(0, points.Count * size);
        for (var i = 0; i < points.Count; i++)
        {
            batch.Covariances(i < Count ? inputs[i] : pending[i - Count]).CopyTo(covariances[(i * size)..]);
        }

        means.Fill(constantMean);
        Vectors.AddRows(weights, covariances, size, means);
        foreach (ref var mean in means)
        {
            mean = units.Restore(mean);
        }

        if (deviations.IsEmpty)
        {
            return;
        }

        factor.SolveLower(covariances, size);
        for (var k = 0; k < size; k++)
        {
            var explained = 0.0;
            for (var at = k; at < covariances.Length; at += size)
            {
                explained += covariances[at] * covariances[at];
            }

            deviations[k] = Deviation(explained);
        }
    }

    private double Deviation(double explained) =>
        units.Scale * Math.Sqrt(Math.Max(parameters.SignalVariance - explained, 1e-14 * parameters.SignalVariance));

    private KernelPoints NewPoints() => new(settings.Shape, parameters.LengthScales, parameters.SignalVariance);

    private void Solve()
    {
        if (isSolved)
        {
            return;
        }

        (weights, work) = (new double[Count + pending.Length], new double[Count + pending.Length]);
        factor.Truncate(factored);
        points.Truncate(factored);
        for (; factored < Count; factored++)
        {
            Factor(inputs[factored], replications[factored]);
        }

        units = Standardisation.Of(CollectionsMarshal.AsSpan(values));
        for (var i = 0; i < Count; i++)
        {
            work[i] = units.Apply(values[i]);
        }

        // A value that is just as predicted has no weight, so pending inputs only extend the factor.
        constantMean = MarginalLikelihood.Solve(factor, work.AsSpan(0, Count), settings.UsesSampleMean, weights.AsSpan(0, Count));
        Array.ForEach(pending, x => Factor(x, 1));
        isSolved = true;
    }

    private void Factor(double[] x, double count)
    {
        points.Add(x);
        points.Covariances(x).CopyTo(work);
        work[factor.Size] += parameters.NoiseVariance / count;
        factor.Append(work.AsSpan(0, points.Count));
    }
}
