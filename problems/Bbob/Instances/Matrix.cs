namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>
/// A square matrix. Every sum runs from left to right, as COCO's do: Griewank-Rosenbrock takes the cosine of numbers in the
/// millions, so another order would show in the ninth digit of its values.
/// </summary>
internal sealed class Matrix(double[][] rows)
{
    /// <summary>The modified Gram-Schmidt process, on entries that are given column by column.</summary>
    public static Matrix Orthonormalised(double[] entries, int size)
    {
        double[][] columns = [.. entries.Chunk(size)];
        for (var c = 0; c < size; c++)
        {
            var column = columns[c];
            foreach (var earlier in columns.AsSpan(0, c))
            {
                var overlap = Dot(column, earlier);
                for (var i = 0; i < size; i++)
                {
                    column[i] -= overlap * earlier[i];
                }
            }

            var length = Math.Sqrt(Dot(column, column));
            columns[c] = Array.ConvertAll(column, entry => entry / length);
        }

        return new Matrix(columns).Transposed();
    }

    public Matrix Transposed() => new([.. rows.Select((_, c) => Array.ConvertAll(rows, row => row[c]))]);

    public Matrix ScaleRows(double[] factors) =>
        new([.. rows.Select((row, r) => Array.ConvertAll(row, entry => factors[r] * entry))]);

    public Matrix Times(Matrix right)
    {
        var columns = right.Transposed();
        return new(Array.ConvertAll(rows, row => columns.Times(row)));
    }

    public double[] Times(ReadOnlySpan<double> x)
    {
        var product = new double[rows.Length];
        for (var r = 0; r < product.Length; r++)
        {
            product[r] = Dot(rows[r], x);
        }

        return product;
    }

    private static double Dot(double[] a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
