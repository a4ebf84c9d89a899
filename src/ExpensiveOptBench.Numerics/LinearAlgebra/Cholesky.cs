using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ExpensiveOptBench.Numerics;

/// <summary>
/// The factor L of a symmetric positive definite matrix A = LL', grown a row at a time, so that a new observation costs n²
/// and not n³. MathNet's cannot grow, and takes ten times as long to factor and invert.
/// </summary>
public sealed class Cholesky
{
    private const double LeastPivot = 1e-13;

    // Row i starts at i (i + 1) / 2.
    private double[] packed = new double[256];
    private double[] reciprocals = new double[32];

    /// <summary>The number of rows so far.</summary>
    public int Size { get; private set; }

    /// <summary>ln det A.</summary>
    public double LogDeterminant
    {
        get
        {
            var sum = 0.0;
            foreach (var reciprocal in reciprocals.AsSpan(0, Size))
            {
                sum -= 2 * PortableMath.Log(reciprocal);
            }

            return sum;
        }
    }

    /// <summary>Row <paramref name="index"/> of L, up to and including the diagonal. Valid until the factor changes.</summary>
    public ReadOnlySpan<double> Row(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Size, nameof(index));
        return packed.AsSpan(Start(index), index + 1);
    }

    /// <summary>Keeps the first <paramref name="size"/> rows, and the memory of all.</summary>
    public void Truncate(int size)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)size, (uint)Size, nameof(size));
        Size = size;
    }

    /// <summary>Extends A by a row and its mirror image.</summary>
    /// <param name="row">Its <see cref="Size"/> + 1 entries, ending with the diagonal one, which must be positive.</param>
    /// <returns>False if A would have been singular or worse; the diagonal entry has then been raised to prevent it.</returns>
    public bool Append(ReadOnlySpan<double> row)
    {
        Vectors.RequireEqual(row.Length, Size + 1);
        if (Start(Size + 1) > packed.Length || Size == reciprocals.Length)
        {
            Array.Resize(ref packed, 2 * Start(Size + 1));
            Array.Resize(ref reciprocals, 2 * (Size + 1));
        }

        var solved = packed.AsSpan(Start(Size), Size);
        row[..Size].CopyTo(solved);
        SolveLower(solved);
        var pivot = row[Size] - Vectors.Dot(solved, solved);
        var isDefinite = pivot > LeastPivot * row[Size];

        // A tiny pivot would magnify rounding errors in every later row, so a row that adds nothing is damped well.
        var diagonal = Math.Sqrt(isDefinite ? pivot : Math.Max(-pivot, 1e-8 * row[Size]));
        (packed[Start(Size) + Size], reciprocals[Size]) = (diagonal, 1 / diagonal);
        Size++;
        return isDefinite;
    }

    /// <summary>Replaces b by A⁻¹b.</summary>
    public void Solve(Span<double> b)
    {
        SolveLower(b);
        SolveUpper(b);
    }

    /// <summary>Replaces b by L⁻¹b.</summary>
    [MethodImpl(Vectors.Hot)]
    public void SolveLower(Span<double> b)
    {
        Vectors.RequireEqual(b.Length, Size);
        var i = 0;
        for (; i <= b.Length - 4; i += 4)
        {
            SolveFourRows(i, b);
        }

        for (; i < b.Length; i++)
        {
            b[i] = (b[i] - Vectors.Dot(packed.AsSpan(Start(i), i), b[..i])) * reciprocals[i];
        }
    }

    /// <summary>Replaces B, stored row after row, by L⁻¹B. Much quicker than solving for its columns in turn.</summary>
    [MethodImpl(Vectors.Hot)]
    public void SolveLower(Span<double> b, int columns)
    {
        Vectors.RequireEqual(b.Length, Size * columns);
        for (var i = 0; i < Size; i++)
        {
            Eliminate(i, b, columns, b.Slice(i * columns, columns));
        }
    }

    /// <summary>Replaces b by L'⁻¹b.</summary>
    [MethodImpl(Vectors.Hot)]
    public void SolveUpper(Span<double> b)
    {
        Vectors.RequireEqual(b.Length, Size);
        for (var i = b.Length - 1; i >= 0; i--)
        {
            b[i] *= reciprocals[i];
            Vectors.Axpy(-b[i], packed.AsSpan(Start(i), i), b[..i]);
        }
    }

    /// <summary>Writes A⁻¹, row after row, into <see cref="Size"/>² entries.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Invert(Span<double> inverse)
    {
        var n = Size;
        Vectors.RequireEqual(inverse.Length, n * n);
        inverse.Clear();
        for (var i = 0; i < n; i++)
        {
            inverse[(i * n) + i] = 1;
            Eliminate(i, inverse, n, inverse.Slice(i * n, i + 1));
        }

        // With M = L⁻¹, row i of M'M needs only the rows of M from i on, so it can take the place of row i.
        var column = new double[n];
        for (var i = 0; i < n; i++)
        {
            for (var k = i; k < n; k++)
            {
                column[k] = inverse[(k * n) + i];
            }

            var row = inverse.Slice(i * n, i + 1);
            Vectors.Scale(column[i], row);
            Vectors.AddRows(column.AsSpan(i + 1), inverse[((i + 1) * n)..], n, row);
            for (var k = 0; k < i; k++)
            {
                inverse[(k * n) + i] = row[k];
            }
        }
    }

    internal Cholesky Copy() => new() { packed = [.. packed], reciprocals = [.. reciprocals], Size = Size };

    private static int Start(int row) => (int)((long)row * (row + 1) / 2);

    // A row must wait for the one before it only in its last few terms, so four rows share one pass over the others.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SolveFourRows(int i, Span<double> b)
    {
        ReadOnlySpan<double> p = packed.AsSpan(Start(i), (4 * i) + 10), q = p[(i + 1)..], r = q[(i + 2)..], s = r[(i + 3)..];
        Vector256<double> ofP = default, ofQ = default, ofR = default, ofS = default;
        for (var k = 0; k < i; k += 4)
        {
            var solved = Vectors.Load(b, k);
            ofP += solved * Vectors.Load(p, k);
            ofQ += solved * Vectors.Load(q, k);
            ofR += solved * Vectors.Load(r, k);
            ofS += solved * Vectors.Load(s, k);
        }

        var w = (b[i] - Vectors.Total(ofP)) * reciprocals[i];
        var x = (b[i + 1] - Vectors.Total(ofQ) - (q[i] * w)) * reciprocals[i + 1];
        var y = (b[i + 2] - Vectors.Total(ofR) - (r[i] * w) - (r[i + 1] * x)) * reciprocals[i + 2];
        var z = (b[i + 3] - Vectors.Total(ofS) - (s[i] * w) - (s[i + 1] * x) - (s[i + 2] * y)) * reciprocals[i + 3];
        Vectors.Store(Vector256.Create(w, x, y, z), b, i);
    }

    private void Eliminate(int i, ReadOnlySpan<double> solved, int stride, Span<double> row)
    {
        Vectors.Scale(-1, row);
        Vectors.AddRows(packed.AsSpan(Start(i), i), solved, stride, row);
        Vectors.Scale(-reciprocals[i], row);
    }
}
