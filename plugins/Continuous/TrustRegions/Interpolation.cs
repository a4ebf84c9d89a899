namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>
/// Finds the quadratic that has given rises from a centre to some positions, and whose Hessian has the least Frobenius norm.
/// With H = Σ l_i u_i u_i' for the unit offsets u_i, that is Al + Xg = r and X'l = 0, where A_ij = (u_i'u_j)² / 2.
/// </summary>
/// <remarks>
/// Each equation is divided by its offset's squared length, so that near and far positions weigh alike. A may be singular, but
/// A + XX' is not, and gives the same solution. A ridge covers positions that integers or an equality keep in a subspace.
/// </remarks>
internal sealed class Interpolation
{
    private const double Ridge = 1e-10;

    private readonly double[] centre, lengths;
    private readonly double[][] directions, whitened;
    private readonly double unit;
    private readonly Cholesky kernel = new(), complement = new();

    public Interpolation(double[] centre, IReadOnlyList<double[]> positions)
    {
        this.centre = centre;
        double[] distances = [.. positions.Select(centre.DistanceTo)];
        unit = distances.Order().ElementAt(distances.Length / 2);
        lengths = distances.Times(1 / unit);
        directions = [.. positions.Select((x, i) => x.Minus(centre).Times(1 / distances[i]))];

        var row = new double[Math.Max(positions.Count, centre.Length)];
        for (var i = 0; i < positions.Count; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var cosine = Vectors.Dot(directions[i], directions[j]);
                row[j] = cosine * ((cosine / 2) + (1 / (lengths[i] * lengths[j])));
            }

            row[i] *= 1 + Ridge;
            kernel.Append(row.AsSpan(0, i + 1));
        }

        whitened = Coordinates.Zeros(centre.Length, positions.Count);
        for (var j = 0; j < centre.Length; j++)
        {
            for (var i = 0; i < positions.Count; i++)
            {
                whitened[j][i] = directions[i][j] / lengths[i];
            }

            kernel.SolveLower(whitened[j]);
            for (var k = 0; k <= j; k++)
            {
                row[k] = Vectors.Dot(whitened[j], whitened[k]) + (k == j ? Ridge : 0);
            }

            complement.Append(row.AsSpan(0, j + 1));
        }
    }

    /// <summary>A model about the centre, changed as little as will add these rises to it.</summary>
    public Quadratic Add(Quadratic model, double[] rises)
    {
        var (weights, slope) = Solve(PerSquaredLength(rises), new double[centre.Length]);
        double[][] hessian = [.. model.Hessian.Select(row => row.ToArray())];
        for (var j = 0; j < centre.Length; j++)
        {
            for (var i = 0; i < weights.Length; i++)
            {
                Vectors.Axpy(weights[i] / (unit * unit) * directions[i][j], directions[i], hessian[j]);
            }
        }

        return new(centre, model.Gradient.Plus(slope, 1 / unit), hessian);
    }

    /// <summary>The value at x of each position's Lagrange function: 1 there, and 0 at the others and the centre.</summary>
    public double[] LagrangeValues(double[] x)
    {
        var step = x.Minus(centre).Times(1 / unit);
        return PerSquaredLength(Solve([.. directions.Select(u => PortableMath.Pow(Vectors.Dot(u, step), 2) / 2)], step).Weights);
    }

    private double[] PerSquaredLength(double[] values) => [.. values.Select((value, i) => value / (lengths[i] * lengths[i]))];

    // Al + Xg = r and X'l = t. The slope is g - t.
    private (double[] Weights, double[] Slope) Solve(double[] r, double[] t)
    {
        kernel.SolveLower(r);
        double[] slope = [.. whitened.Select((column, j) => Vectors.Dot(column, r) - t[j])];
        complement.Solve(slope);
        for (var j = 0; j < slope.Length; j++)
        {
            Vectors.Axpy(-slope[j], whitened[j], r);
        }

        kernel.SolveUpper(r);
        return (r, slope);
    }
}
