using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>The terms of a polynomial model. Each form includes those before it.</summary>
internal enum Terms
{
    Linear,
    Squares,
    Products,
}

/// <summary>Weighted least squares for a polynomial of degree one or two. What the data leave open is 0.</summary>
internal static class Regression
{
    private const double Ridge = 1e-10;

    public static int Coefficients(Terms terms, int d) => terms switch
    {
        Terms.Linear => d + 1,
        Terms.Squares => (2 * d) + 1,
        _ => (d + 1) * (d + 2) / 2,
    };

    /// <summary>The model about the first position. A weight multiplies its row.</summary>
    public static Quadratic Fit(IReadOnlyList<double[]> positions, IReadOnlyList<double> values, double[] weights, Terms terms)
    {
        var (centre, d) = (positions[0], positions[0].Length);
        var (offsets, units) = (new double[d][], new double[d]);
        for (var j = 0; j < d; j++)
        {
            offsets[j] = [.. positions.Select(x => x[j] - centre[j])];
            units[j] = offsets[j].Norm() is > 1e-15 and var norm ? norm / Math.Sqrt(positions.Count) : 1;
            Vectors.Scale(1 / units[j], offsets[j]);
        }

        var pairs = Pairs(terms, d);
        double[][] linear = [.. offsets.Select(offset => Product(offset, weights))];
        var fitted = Solve(
            [weights, .. linear, .. pairs.Select(pair => Product(linear[pair.I], offsets[pair.J]))],
            [.. values.Select((value, n) => (value - values[0]) * weights[n])]);

        var hessian = Coordinates.Zeros(d, d);
        foreach (var (n, (i, j)) in pairs.Index())
        {
            hessian[i][j] = hessian[j][i] = (i == j ? 2 : 1) * fitted[1 + d + n] / (units[i] * units[j]);
        }

        return new(centre, [.. units.Select((unit, j) => fitted[1 + j] / unit)], hessian);
    }

    private static (int I, int J)[] Pairs(Terms terms, int d) => terms switch
    {
        Terms.Linear => [],
        Terms.Squares => [.. Enumerable.Range(0, d).Select(j => (j, j))],
        _ => [.. Enumerable.Range(0, d).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => (i, j)))],
    };

    private static double[] Product(double[] x, double[] y)
    {
        var product = new double[x.Length];
        for (var n = 0; n < x.Length; n++)
        {
            product[n] = x[n] * y[n];
        }

        return product;
    }

    // Modified Gram-Schmidt, with a row of the ridge under each column. The normal equations would lose the nearest points,
    // since a converging search leaves its data on many scales.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Solve(double[][] columns, double[] targets)
    {
        var (rows, count) = (targets.Length, columns.Length);
        var ridge = Ridge * columns[0].Norm();
        var (q, r) = (Coordinates.Zeros(count + 1, rows + count), Coordinates.Zeros(count + 1, count));
        for (var k = 0; k <= count; k++)
        {
            (k < count ? columns[k] : targets).CopyTo(q[k], 0);
            for (var i = 0; i < k; i++)
            {
                var earlier = q[i].AsSpan(0, rows + i + 1);
                r[k][i] = Vectors.Dot(earlier, q[k].AsSpan(0, earlier.Length));
                Vectors.Axpy(-r[k][i], earlier, q[k].AsSpan(0, earlier.Length));
            }

            if (k < count)
            {
                q[k][rows + k] = ridge;
                r[k][k] = q[k].Norm();
                Vectors.Scale(1 / r[k][k], q[k]);
            }
        }

        var solution = r[count];
        for (var k = count - 1; k >= 0; k--)
        {
            solution[k] /= r[k][k];
            Vectors.Axpy(-solution[k], r[k].AsSpan(0, k), solution.AsSpan(0, k));
        }

        return solution;
    }
}
