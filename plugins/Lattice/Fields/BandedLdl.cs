using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>
/// A = L E L' for a symmetric positive definite band matrix. It is our own because Takahashi's recursion needs the factor:
/// CSparse keeps that private (and is LGPL), and Math.NET has no sparse factorisation.
/// </summary>
internal sealed class BandedLdl
{
    // E on the diagonal, and L below it.
    private readonly BandMatrix factor;

    /// <summary>Factors <paramref name="matrix"/> in place.</summary>
    public BandedLdl(BandMatrix matrix)
    {
        factor = matrix;
        for (var j = 0; j < factor.Size; j++)
        {
            var column = factor.Column(j);
            for (var k = 1; k < column.Length; k++)
            {
                var multiplier = column[k] / column[0];
                Vectors.Axpy(-multiplier, column[k..], factor.Column(j + k)[..(column.Length - k)]);
                column[k] = multiplier;
            }
        }
    }

    /// <summary>Overwrites b with the x of A x = b.</summary>
    public void Solve(Span<double> b)
    {
        for (var j = 0; j < factor.Size; j++)
        {
            var column = factor.Column(j);
            if (b[j] != 0)
            {
                Vectors.Axpy(-b[j], column[1..], b.Slice(j + 1, column.Length - 1));
            }
        }

        for (var j = factor.Size - 1; j >= 0; j--)
        {
            var column = factor.Column(j);
            b[j] = (b[j] / column[0]) - Vectors.Dot(column[1..], b.Slice(j + 1, column.Length - 1));
        }
    }

    /// <summary>The diagonal of the inverse, by Takahashi's recursion, which needs the inverse within the band only.</summary>
    public double[] InverseDiagonal()
    {
        var (inverse, diagonal) = (new BandMatrix(factor.Size, factor.Bandwidth), new double[factor.Size]);
        for (var j = factor.Size - 1; j >= 0; j--)
        {
            var l = factor.Column(j);
            var v = inverse.Column(j);
            for (var k = 1; k < l.Length; k++)
            {
                var known = inverse.Column(j + k)[..(l.Length - k)];
                Vectors.Axpy(-l[k], known, v[k..]);
                v[k] -= Vectors.Dot(known[1..], l[(k + 1)..]);
            }

            diagonal[j] = v[0] = (1 / l[0]) - Vectors.Dot(l[1..], v[1..]);
        }

        return diagonal;
    }
}
