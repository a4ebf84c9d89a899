using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>How a level departs from the one below: f = Rho f_below + an independent Matérn process.</summary>
internal sealed record Discrepancy(double Rho, double Mean, IReadOnlyList<double> LengthScales, double Variance, double Noise);

/// <summary>The posterior of one level at one point, and the noise variance of observing it.</summary>
/// <param name="Whitened">L⁻¹ times its prior covariances with the observations.</param>
internal sealed record Belief(int Level, double[] Features, double Mean, double Variance, double Noise, double[] Whitened);

/// <summary>
/// The autoregressive Gaussian process over all levels, 0 being the cheapest. Each discrepancy's kernel has a constant term as
/// large as its variance, which stands for doubt about its mean. As an <see cref="IPosterior"/> it is the highest level.
/// </summary>
internal sealed class JointProcess(int dimension) : IPosterior
{
    // A layer holds the observations of its own level and all higher ones, with their places and their weights on it.
    private readonly List<(Discrepancy Law, KernelPoints Points, List<int> Rows, List<double> Loadings)> layers = [];
    private readonly List<(int Level, double Residual)> observations = [];
    private readonly Cholesky factor = new();
    private readonly double[] partial = new double[dimension];
    private double[] weights = [], work = [], gathered = [];

    private int Top => layers.Count - 1;

    public void AddLevel(Discrepancy law) => layers.Add((law, new(KernelShape.Matern52, law.LengthScales, law.Variance), [], []));

    public void Add(int level, double[] x, double value)
    {
        var row = new double[observations.Count + 1];
        Covariances(level, x, row);
        row[^1] = PriorVariance(level) + layers[level].Law.Noise;
        factor.Append(row);
        for (var i = 0; i <= level; i++)
        {
            layers[i].Points.Add(x);
            layers[i].Rows.Add(observations.Count);
            layers[i].Loadings.Add(Loading(level, i));
        }

        observations.Add((level, value - PriorMean(level)));
    }

    public double Mean(int level, ReadOnlySpan<double> x)
    {
        Solve();
        Covariances(level, x, work);
        return PriorMean(level) + Vectors.Dot(work, weights);
    }

    /// <summary>The posterior mean of an observation's own level at its point.</summary>
    public double FittedValue(int index)
    {
        Solve();
        var (level, residual) = observations[index];
        return PriorMean(level) + residual - (layers[level].Law.Noise * weights[index]);
    }

    public Belief Believe(int level, double[] x)
    {
        var mean = Mean(level, x);
        factor.SolveLower(work);
        return new(level, x, mean, Variance(level, Vectors.Dot(work, work)), layers[level].Law.Noise, [.. work]);
    }

    /// <summary>The posterior covariance of two function values, without noise.</summary>
    public double Covariance(Belief a, Belief b)
    {
        var prior = 0.0;
        for (var i = 0; i <= Math.Min(a.Level, b.Level); i++)
        {
            prior += Loading(a.Level, i) * Loading(b.Level, i) * Kernel(layers[i].Law, a.Features, b.Features);
        }

        return prior - Vectors.Dot(a.Whitened, b.Whitened);
    }

    public Prediction Predict(ReadOnlySpan<double> x, Span<double> meanGradient, Span<double> deviationGradient)
    {
        var mean = Mean(Top, x);
        factor.SolveLower(work);
        var deviation = Math.Sqrt(Variance(Top, Vectors.Dot(work, work)));
        factor.SolveUpper(work);
        Gradient(weights, 1, meanGradient);
        Gradient(work, -1 / deviation, deviationGradient);
        return new(mean, deviation);
    }

    public void PredictMany(ReadOnlySpan<double> xs, Span<double> means, Span<double> deviations)
    {
        for (var k = 0; k < means.Length; k++)
        {
            means[k] = Mean(Top, xs.Slice(k * dimension, dimension));
            factor.SolveLower(work);
            deviations[k] = Math.Sqrt(Variance(Top, Vectors.Dot(work, work)));
        }
    }

    private static double Kernel(Discrepancy law, double[] a, double[] b)
    {
        if (a == b)
        {
            return 2 * law.Variance;
        }

        var pair = new KernelPoints(KernelShape.Matern52, law.LengthScales, law.Variance);
        pair.Add(a);
        return law.Variance + pair.Covariances(b)[0];
    }

    // The weight of a layer's discrepancy in a level's function.
    private double Loading(int level, int layer) => level == layer ? 1 : layers[level].Law.Rho * Loading(level - 1, layer);

    private double PriorMean(int level) =>
        level < 0 ? 0 : (layers[level].Law.Rho * PriorMean(level - 1)) + layers[level].Law.Mean;

    private double PriorVariance(int level) => level < 0 ? 0
        : (PortableMath.Pow(layers[level].Law.Rho, 2) * PriorVariance(level - 1)) + (2 * layers[level].Law.Variance);

    private double Variance(int level, double explained) =>
        Math.Max(PriorVariance(level) - explained, 1e-14 * PriorVariance(level));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Covariances(int level, ReadOnlySpan<double> x, Span<double> covariances)
    {
        covariances.Clear();
        for (var i = 0; i <= level; i++)
        {
            var (loading, constant) = (Loading(level, i), layers[i].Law.Variance);
            var kernel = layers[i].Points.Covariances(x);
            var rows = CollectionsMarshal.AsSpan(layers[i].Rows);
            var loadings = CollectionsMarshal.AsSpan(layers[i].Loadings);
            for (var k = 0; k < kernel.Length; k++)
            {
                covariances[rows[k]] += loading * loadings[k] * (kernel[k] + constant);
            }
        }
    }

    // Of a weighted sum of the last covariances, which were the top level's.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gradient(double[] byRow, double scale, Span<double> gradient)
    {
        gradient.Clear();
        for (var i = 0; i <= Top; i++)
        {
            var rows = CollectionsMarshal.AsSpan(layers[i].Rows);
            var loadings = CollectionsMarshal.AsSpan(layers[i].Loadings);
            for (var k = 0; k < rows.Length; k++)
            {
                gathered[k] = byRow[rows[k]] * loadings[k];
            }

            layers[i].Points.Gradient(gathered.AsSpan(0, rows.Length), partial);
            Vectors.Axpy(scale * Loading(Top, i), partial, gradient);
        }
    }

    private void Solve()
    {
        var count = observations.Count;
        if (weights.Length == count)
        {
            return;
        }

        weights = [.. observations.Select(observation => observation.Residual)];
        (work, gathered) = (new double[count], new double[count]);
        factor.Solve(weights);
    }
}
