using System.Buffers;
using System.Runtime.CompilerServices;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>The linear algebra of fitting a Gaussian process to values at places, and of learning its variances.</summary>
internal sealed class Regression : IDisposable
{
    public const double Jitter = 1e-12;

    // In standard deviations of the prediction from all other results.
    private const double OutlierLimit = 3;

    private readonly Variances variances;
    private readonly double[] values;

    // The covariances of all parts for each pair of places, in the order of a lower triangle's rows.
    private readonly double[] parts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Regression(List<Place> places, double[] values, double[] doubts, Variances variances)
    {
        (this.values, this.variances, Doubts, Weights) = (values, variances, doubts, new double[values.Length]);
        parts = ArrayPool<double>.Shared.Rent(values.Length * (values.Length + 1) / 2 * Kernel.Parts);
        for (int i = 0, at = 0; i < values.Length; i++)
        {
            for (var j = 0; j <= i; j++, at += Kernel.Parts)
            {
                Kernel.Covariances(places[i], places[j], parts.AsSpan(at, Kernel.Parts));
            }
        }

        Solve();
    }

    public Cholesky Factor { get; } = new();

    /// <summary>K⁻¹y.</summary>
    public double[] Weights { get; }

    /// <summary>The further variance of each value that is an outlier.</summary>
    public double[] Doubts { get; }

    /// <summary>Moves the variances towards their greatest likelihood, and fits again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(bool findsOutliers)
    {
        var n = values.Length;
        var inverse = ArrayPool<double>.Shared.Rent(n * n);
        var (found, expected) = (new double[Kernel.Parts], new double[Kernel.Parts]);
        Factor.Invert(inverse.AsSpan(0, n * n));
        for (int i = 0, at = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++, at += Kernel.Parts)
            {
                var sides = i == j ? 1 : 2;
                Vectors.Axpy(sides * Weights[i] * Weights[j], parts.AsSpan(at, Kernel.Parts), found);
                Vectors.Axpy(sides * inverse[(i * n) + j], parts.AsSpan(at, Kernel.Parts), expected);
            }

            // The residual and variance with this value left out (Rasmussen and Williams 2006, equation 5.12). Past the limit,
            // the further out a value lies, the less it pulls.
            var (residual, variance) = (Weights[i] / inverse[(i * n) + i], (1 / inverse[(i * n) + i]) - Doubts[i]);
            var excess = (residual * residual / (OutlierLimit * OutlierLimit)) - variance;
            Doubts[i] = findsOutliers && excess > 0 ? Math.Min(4 * excess, 1e12) : 0;
        }

        ArrayPool<double>.Shared.Return(inverse);
        variances.Update(found, expected);
        Solve();
    }

    /// <summary>The log likelihood of other values at the same places, at their best scale and up to a constant.</summary>
    public double LogLikelihood(double[] others)
    {
        double[] whitened = [.. others];
        Factor.SolveLower(whitened);
        return -others.Length / 2.0 * PortableMath.Log(Vectors.Dot(whitened, whitened));
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(parts);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve()
    {
        var row = new double[values.Length];
        Factor.Truncate(0);
        for (int i = 0, at = 0; i < values.Length; i++)
        {
            for (var j = 0; j <= i; j++, at += Kernel.Parts)
            {
                row[j] = variances.Covariance(parts.AsSpan(at, Kernel.Parts));
            }

            row[i] += (Jitter * row[i]) + Doubts[i];
            Factor.Append(row.AsSpan(0, i + 1));
        }

        values.CopyTo(Weights, 0);
        Factor.Solve(Weights);
    }
}
