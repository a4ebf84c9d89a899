using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ExpensiveOptBench.Numerics.Vectors;

namespace ExpensiveOptBench.Numerics;

/// <summary>
/// Points under a stationary kernel, laid out so that the covariances of any other point with all of them are quick.
/// </summary>
public sealed class KernelPoints
{
    private const int Lanes = 8;

    private readonly KernelShape shape;
    private readonly double[] inverseScales, scaled;
    private readonly double variance;

    // Coordinate j of point i, in length scales, is at j * stride + i. The stride is a multiple of Lanes, so no loop has a tail.
    private double[] columns = [], covariances = [], slopes = [];
    private int stride;

    /// <summary>An empty set.</summary>
    /// <param name="shape">The kernel.</param>
    /// <param name="lengthScales">One per input.</param>
    /// <param name="variance">The covariance of a point with itself.</param>
    public KernelPoints(KernelShape shape, IReadOnlyList<double> lengthScales, double variance)
    {
        (this.shape, this.variance) = (shape, variance);
        (inverseScales, scaled) = (new double[lengthScales.Count], new double[lengthScales.Count]);
        for (var j = 0; j < inverseScales.Length; j++)
        {
            inverseScales[j] = 1 / lengthScales[j];
        }
    }

    /// <summary>The number of points.</summary>
    public int Count { get; private set; }

    /// <summary>Adds a point.</summary>
    [MethodImpl(Hot)]
    public void Add(ReadOnlySpan<double> x)
    {
        RequireEqual(x.Length, scaled.Length);
        if (Count == stride)
        {
            Reserve(2 * Count);
        }

        for (var j = 0; j < x.Length; j++)
        {
            columns[(j * stride) + Count] = x[j] * inverseScales[j];
        }

        Count++;
    }

    /// <summary>The covariance of <paramref name="x"/> with each point. Valid until the next call.</summary>
    [MethodImpl(Hot)]
    public ReadOnlySpan<double> Covariances(ReadOnlySpan<double> x)
    {
        Rescale(x);

        // Fields would be read again at every step of the inner loop.
        ReadOnlySpan<double> point = scaled, others = columns;
        for (int i = 0, step = stride; i < Count; i += Lanes)
        {
            Vector256<double> first = default, second = default;
            for (int j = 0, at = i; j < point.Length; j++, at += step)
            {
                var coordinate = Vector256.Create(point[j]);
                Vector256<double> a = Load(others, at) - coordinate, b = Load(others, at + 4) - coordinate;
                (first, second) = (first + (a * a), second + (b * b));
            }

            Store(first, covariances, i);
            Store(second, covariances, i + 4);
        }

        ApplyShape();
        return covariances.AsSpan(0, Count);
    }

    /// <summary>
    /// Writes the gradient of a weighted sum of the last <see cref="Covariances"/>, with respect to its argument.
    /// </summary>
    [MethodImpl(Hot)]
    public void Gradient(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        RequireEqual(weights.Length, Count);
        RequireEqual(gradient.Length, scaled.Length);
        var pulls = Count <= 1024 ? stackalloc double[Count] : new double[Count];
        for (var i = 0; i < pulls.Length; i++)
        {
            pulls[i] = weights[i] * slopes[i];
        }

        var total = Dot(weights, slopes.AsSpan(0, Count));
        for (var j = 0; j < gradient.Length; j++)
        {
            gradient[j] = (Dot(pulls, columns.AsSpan(j * stride, Count)) - (total * scaled[j])) * inverseScales[j];
        }
    }

    /// <summary>-2 dk/d(r²) for each of the last <see cref="Covariances"/>.</summary>
    internal ReadOnlySpan<double> Slopes => slopes.AsSpan(0, Count);

    internal void Truncate(int count) => Count = count;

    internal void Reserve(int capacity)
    {
        // An odd number of cache lines keeps the columns from competing for the same cache sets.
        var wider = (((capacity / Lanes) + 1) | 1) * Lanes;
        var moved = new double[wider * scaled.Length];
        for (var j = 0; j < scaled.Length; j++)
        {
            Array.Copy(columns, j * stride, moved, j * wider, Count);
        }

        (columns, stride) = (moved, wider);
        Array.Resize(ref covariances, wider);
        Array.Resize(ref slopes, wider);
    }

    /// <summary>Adds to sums[j] the weighted squared differences in coordinate j between one point and the first few.</summary>
    [MethodImpl(Hot)]
    internal void AddSquaredDifferences(int point, ReadOnlySpan<double> paddedWeights, Span<double> sums)
    {
        for (var j = 0; j < scaled.Length; j++)
        {
            var column = columns.AsSpan(j * stride, stride);
            Vector256<double> coordinate = Vector256.Create(column[point]), first = default, second = default;
            for (var i = 0; i < paddedWeights.Length; i += Lanes)
            {
                Vector256<double> a = Load(column, i) - coordinate, b = Load(column, i + 4) - coordinate;
                first += a * a * Load(paddedWeights, i);
                second += b * b * Load(paddedWeights, i + 4);
            }

            sums[j] += Total(first + second);
        }
    }

    internal static int Padded(int count) => (count + Lanes - 1) / Lanes * Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rescale(ReadOnlySpan<double> x)
    {
        RequireEqual(x.Length, scaled.Length);
        for (var j = 0; j < x.Length; j++)
        {
            scaled[j] = x[j] * inverseScales[j];
        }
    }

    // Turns squared distances into covariances and slopes. Distances are capped where the kernel is below 1e-30, because
    // products of smaller numbers become subnormal, and those are very slow.
    [MethodImpl(Hot)]
    private void ApplyShape()
    {
        var isMatern = shape == KernelShape.Matern52;
        var cap = Vector256.Create(isMatern ? 1200.0 : 140.0);
        Span<double> values = covariances.AsSpan(0, Count), exponents = slopes;

        // One loop would be a chain of operations too long for the processor to overlap with the next.
        for (var i = 0; i < values.Length; i += 4)
        {
            var square = Vector256.Min(Load(values, i), cap);
            Store(square, values, i);
            Store(isMatern ? Vector256.Sqrt(square * 5) : square * 0.5, exponents, i);
        }

        for (var i = 0; i < values.Length; i += 4)
        {
            Vector256<double> square = Load(values, i), exponent = Load(exponents, i);
            var decay = PortableMath.Exp(-exponent) * variance;
            var linear = (Vector256<double>.One + exponent) * decay;
            Store(isMatern ? linear + (square * (5.0 / 3) * decay) : decay, values, i);
            Store(isMatern ? linear * (5.0 / 3) : decay, slopes, i);
        }
    }
}
