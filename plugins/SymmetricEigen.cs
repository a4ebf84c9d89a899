using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers;

/// <summary>
/// A symmetric matrix as the sum of <c>Values[k] Axes[k] Axes[k]'</c>. Householder reflections make it tridiagonal, and QL steps
/// with Wilkinson's shift make that diagonal. The bits are the same on every machine.
/// </summary>
/// <param name="Values">The eigenvalues, least first.</param>
/// <param name="Axes">Their orthonormal eigenvectors.</param>
internal sealed record SymmetricEigen(double[] Values, double[][] Axes)
{
    private const double Epsilon = 2.220446049250313e-16;

    // Two or three steps settle an eigenvalue. The limit only ends the work on a matrix that is not finite.
    private const int MostSteps = 60;

    /// <summary>Decomposes a matrix given by its rows. Only the lower triangle is read, and nothing is changed.</summary>
    public static SymmetricEigen Of(IReadOnlyList<double[]> matrix)
    {
        var n = matrix.Count;
        var (a, axes, largest) = (new double[n][], new double[n][], 0.0);
        for (var i = 0; i < n; i++)
        {
            (a[i], axes[i]) = (matrix[i][..(i + 1)], new double[n]);
            axes[i][i] = 1;
            largest = a[i].Aggregate(largest, (most, entry) => Math.Max(most, Math.Abs(entry)));
        }

        // A power of two scales without rounding, and keeps squares from overflowing.
        var exponent = largest > 0 && double.IsFinite(largest) ? Math.Max(Math.ILogB(largest), -1000) : 0;
        Array.ForEach(a, row => Vectors.Scale(Math.ScaleB(1, -exponent), row));
        var (diagonal, beside) = Tridiagonalise(a, axes);
        Diagonalise(diagonal, beside, axes);
        int[] order = [.. Enumerable.Range(0, n).OrderBy(k => diagonal[k])];
        return new([.. order.Select(k => Math.ScaleB(diagonal[k], exponent))], [.. order.Select(k => axes[k])]);
    }

    /// <summary>f(A) x, where f acts on each eigenvalue: 1 / v solves a system, and 1 / √v whitens.</summary>
    public double[] Apply(Func<double, double> f, ReadOnlySpan<double> x)
    {
        var result = new double[x.Length];
        for (var k = 0; k < Values.Length; k++)
        {
            Vectors.Axpy(f(Values[k]) * Vectors.Dot(Axes[k], x), Axes[k], result);
        }

        return result;
    }

    // Each reflection I - vv' clears one row, from the last up, to the left of the entry beside its diagonal.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] Diagonal, double[] Beside) Tridiagonalise(double[][] a, double[][] axes)
    {
        var n = a.Length;
        var (beside, work) = (new double[n], new double[n]);
        for (var i = n - 1; i > 0; i--)
        {
            var v = a[i].AsSpan(0, i);
            if (Vectors.Dot(v[..^1], v[..^1]) < 1e-200)
            {
                beside[i - 1] = v[^1];
                v.Clear();
                continue;
            }

            var length = Math.CopySign(Math.Sqrt(Vectors.Dot(v, v)), v[^1]);
            (beside[i - 1], v[^1]) = (-length, v[^1] + length);
            Vectors.Scale(1 / Math.Sqrt(length * v[^1]), v);

            // The block above becomes A - vw' - wv', with w = Av - (v'Av / 2) v.
            var w = work.AsSpan(0, i);
            for (var j = 0; j < i; j++)
            {
                w[j] = Vectors.Dot(a[j], v[..(j + 1)]);
                Vectors.Axpy(v[j], a[j].AsSpan(0, j), w[..j]);
            }

            Vectors.Axpy(-Vectors.Dot(v, w) / 2, v, w);
            for (var j = 0; j < i; j++)
            {
                Vectors.Axpy(-v[j], w[..(j + 1)], a[j]);
                Vectors.Axpy(-w[j], v[..(j + 1)], a[j]);
            }
        }

        for (var i = 1; i < n; i++)
        {
            var v = a[i].AsSpan(0, i);
            for (var j = 0; j < i; j++)
            {
                var axis = axes[j].AsSpan(0, i);
                Vectors.Axpy(-Vectors.Dot(axis, v), v, axis);
            }
        }

        return ([.. a.Select(row => row[^1])], beside);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Diagonalise(double[] d, double[] e, double[][] axes)
    {
        for (var first = 0; first < d.Length; first++)
        {
            for (var step = 0; step < MostSteps; step++)
            {
                var last = first;
                while (last < d.Length - 1 && !IsNegligible(e[last], d[last], d[last + 1]))
                {
                    last++;
                }

                if (last == first)
                {
                    break;
                }

                ChaseBulge(d, e, axes, first, last);
            }
        }
    }

    private static bool IsNegligible(double beside, double above, double below) =>
        Math.Abs(beside) <= (Epsilon * (Math.Abs(above) + Math.Abs(below))) + 1e-100;

    // One implicit QL step on the block from first to last: the shift makes a bulge, which rotations drive out at the top.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ChaseBulge(double[] d, double[] e, double[][] axes, int first, int last)
    {
        var half = (d[first + 1] - d[first]) / 2;
        var squared = e[first] * e[first];
        var shift = d[first] - (squared / (half + Math.CopySign(Math.Sqrt((half * half) + squared), half)));
        var (kept, bulge) = (d[last] - shift, e[last - 1]);
        for (var i = last - 1; i >= first; i--)
        {
            var length = Math.Sqrt((kept * kept) + (bulge * bulge));
            var (cos, sin) = length > 1e-150 ? (kept / length, bulge / length) : (1, 0);
            if (i < last - 1)
            {
                e[i + 1] = length;
            }

            var turn = ((d[i] - d[i + 1]) * sin) + (2 * cos * e[i]);
            (d[i], d[i + 1], e[i]) = (d[i] - (sin * turn), d[i + 1] + (sin * turn), (cos * turn) - e[i]);
            if (i > first)
            {
                (kept, bulge, e[i - 1]) = (e[i], sin * e[i - 1], cos * e[i - 1]);
            }

            Rotate(axes[i], axes[i + 1], cos, sin);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(Span<double> x, Span<double> y, double cos, double sin)
    {
        var k = 0;
        for (; k <= x.Length - 4; k += 4)
        {
            var (p, q) = (Vector256.Create<double>(x[k..]), Vector256.Create<double>(y[k..]));
            ((p * cos) - (q * sin)).CopyTo(x[k..]);
            ((p * sin) + (q * cos)).CopyTo(y[k..]);
        }

        for (; k < x.Length; k++)
        {
            (x[k], y[k]) = ((x[k] * cos) - (y[k] * sin), (x[k] * sin) + (y[k] * cos));
        }
    }
}
