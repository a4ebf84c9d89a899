using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ExpensiveOptBench.Numerics;

/// <summary>
/// Vectorised loops that add in a fixed order, so that their bits do not depend on the processor's vector width, as those of
/// <c>TensorPrimitives.Dot</c> do.
/// </summary>
public static class Vectors
{
    // A whole run can be over before tiered compilation would have optimised its inner loops.
    internal const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private const int Stretch = 32, RowsInCache = 16;

    /// <summary>The sum of x[i] y[i]. The lengths must be equal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => PortableMath.Dot(x, y);

    /// <summary>The squared Euclidean distance. The lengths must be equal.</summary>
    [MethodImpl(Hot)]
    public static double SquaredDistance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        RequireEqual(x.Length, y.Length);
        Vector256<double> sums = default;
        var i = 0;
        for (; i <= x.Length - 4; i += 4)
        {
            var difference = Load(x, i) - Load(y, i);
            sums += difference * difference;
        }

        var sum = Total(sums);
        for (; i < x.Length; i++)
        {
            sum += (x[i] - y[i]) * (x[i] - y[i]);
        }

        return sum;
    }

    /// <summary>y += weight x. The lengths must be equal.</summary>
    [MethodImpl(Hot)]
    public static void Axpy(double weight, ReadOnlySpan<double> x, Span<double> y)
    {
        RequireEqual(x.Length, y.Length);
        var weights = Vector256.Create(weight);
        var i = 0;
        for (; i <= y.Length - 4; i += 4)
        {
            Store(Load(y, i) + (weights * Load(x, i)), y, i);
        }

        for (; i < y.Length; i++)
        {
            y[i] += weight * x[i];
        }
    }

    /// <summary>x *= factor.</summary>
    [MethodImpl(Hot)]
    public static void Scale(double factor, Span<double> x)
    {
        var i = 0;
        for (; i <= x.Length - 4; i += 4)
        {
            Store(Load(x, i) * factor, x, i);
        }

        for (; i < x.Length; i++)
        {
            x[i] *= factor;
        }
    }

    /// <summary>Adds weights[k] times row k of a matrix to <paramref name="y"/>, for every k.</summary>
    /// <param name="weights">One per row.</param>
    /// <param name="rows">The matrix, row after row. Only as much of a row is read as <paramref name="y"/> is long.</param>
    /// <param name="stride">The distance from the start of one row to the next.</param>
    /// <param name="y">The sum.</param>
    [MethodImpl(Hot)]
    public static void AddRows(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, int stride, Span<double> y)
    {
        if (y.Length % Stretch == 0 && stride >= 0)
        {
            for (var first = 0; first < weights.Length; first += RowsInCache)
            {
                var few = weights.Slice(first, Math.Min(RowsInCache, weights.Length - first));
                AddFewRows(few, rows.Slice(first * stride, checked(((few.Length - 1) * stride) + y.Length)), stride, y);
            }

            return;
        }

        var k = 0;
        for (; k <= weights.Length - 4; k += 4)
        {
            var a = rows.Slice(k * stride, y.Length);
            var b = rows.Slice((k + 1) * stride, y.Length);
            var c = rows.Slice((k + 2) * stride, y.Length);
            var d = rows.Slice((k + 3) * stride, y.Length);
            Vector256<double> wa = Vector256.Create(weights[k]), wb = Vector256.Create(weights[k + 1]);
            Vector256<double> wc = Vector256.Create(weights[k + 2]), wd = Vector256.Create(weights[k + 3]);
            var i = 0;
            for (; i <= y.Length - 4; i += 4)
            {
                var sum = (wa * Load(a, i)) + (wb * Load(b, i)) + ((wc * Load(c, i)) + (wd * Load(d, i)));
                Store(Load(y, i) + sum, y, i);
            }

            for (; i < y.Length; i++)
            {
                y[i] += (wa[0] * a[i]) + (wb[0] * b[i]) + ((wc[0] * c[i]) + (wd[0] * d[i]));
            }
        }

        for (; k < weights.Length; k++)
        {
            Axpy(weights[k], rows.Slice(k * stride, y.Length), y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector256<double> Load(ReadOnlySpan<double> x, int i) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(x), (nuint)i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void Store(Vector256<double> value, Span<double> x, int i) =>
        value.StoreUnsafe(ref MemoryMarshal.GetReference(x), (nuint)i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double Total(Vector256<double> lanes)
    {
        var halves = lanes.GetLower() + lanes.GetUpper();
        return halves[0] + halves[1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void RequireEqual(int length, int expected)
    {
        if (length != expected)
        {
            Throw(length, expected);
        }

        static void Throw(int length, int expected) =>
            throw new ArgumentException($"Lengths {length} and {expected} must be equal.");
    }

    // Each stretch of y stays in eight registers while all the rows are added to it.
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void AddFewRows(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, int stride, Span<double> y)
    {
        for (var i = 0; i < y.Length; i += Stretch)
        {
            Vector256<double> a = Load(y, i), b = Load(y, i + 4), c = Load(y, i + 8), d = Load(y, i + 12);
            Vector256<double> e = Load(y, i + 16), f = Load(y, i + 20), g = Load(y, i + 24), h = Load(y, i + 28);
            for (int k = 0, at = i; k < weights.Length; k++, at += stride)
            {
                var weight = Vector256.Create(weights[k]);
                ref var row = ref Unsafe.Add(ref MemoryMarshal.GetReference(rows), at);
                a += weight * Vector256.LoadUnsafe(ref row, 0);
                b += weight * Vector256.LoadUnsafe(ref row, 4);
                c += weight * Vector256.LoadUnsafe(ref row, 8);
                d += weight * Vector256.LoadUnsafe(ref row, 12);
                e += weight * Vector256.LoadUnsafe(ref row, 16);
                f += weight * Vector256.LoadUnsafe(ref row, 20);
                g += weight * Vector256.LoadUnsafe(ref row, 24);
                h += weight * Vector256.LoadUnsafe(ref row, 28);
            }

            Store(a, y, i);
            Store(b, y, i + 4);
            Store(c, y, i + 8);
            Store(d, y, i + 12);
            Store(e, y, i + 16);
            Store(f, y, i + 20);
            Store(g, y, i + 24);
            Store(h, y, i + 28);
        }
    }
}
