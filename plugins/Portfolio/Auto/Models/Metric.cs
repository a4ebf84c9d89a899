using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// A change of coordinates that keeps volumes, learnt so that the valley being searched looks round. It carries what earlier
/// models knew of the curvature, as the Hessian estimate of a quasi-Newton method does.
/// </summary>
/// <param name="Forward">The rows of the map from the unit cube.</param>
/// <param name="Backward">The rows of its inverse.</param>
internal sealed record Metric(double[][] Forward, double[][] Backward)
{
    // A curvature near 0 is mostly error, and would stretch its axis without end.
    private const double LeastCurvature = 0.1;

    // Beyond this, a step along the shortest axis would be lost in rounding.
    private const double MostStretch = 1e5;

    public static Metric Euclidean(int dimension)
    {
        double[][] rows = [.. Enumerable.Range(0, dimension).Select(i => new double[dimension])];
        for (var i = 0; i < dimension; i++)
        {
            rows[i][i] = 1;
        }

        return new(rows, rows);
    }

    public static double[] Times(double[][] rows, ReadOnlySpan<double> x)
    {
        var product = new double[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            product[i] = Vectors.Dot(rows[i], x);
        }

        return product;
    }

    /// <summary>Goes a share of the way to the metric in which this Hessian would be a multiple of the identity.</summary>
    /// <param name="hessian">In this metric's coordinates.</param>
    /// <param name="share">From 0 to 1.</param>
    /// <param name="doubt">The curvature that noise alone could feign. Smaller differences between axes change little.</param>
    public Metric Towards(double[][] hessian, double share, double doubt)
    {
        var (values, axes) = SymmetricEigen.Of(hessian);
        var typical = values.Average(Math.Abs);
        if (!(typical > 1e-9))
        {
            return this;
        }

        var least = LeastCurvature * typical;
        var logs = Array.ConvertAll(values, value => PortableMath.Log(Math.Max(Math.Abs(value), least) + doubt));
        var mean = logs.Average();
        var stretches = Array.ConvertAll(logs, log => PortableMath.Exp(share * (log - mean) / 2));
        var forward = Array.ConvertAll(axes, axis => new double[axis.Length]);
        for (var k = 0; k < axes.Length; k++)
        {
            for (var i = 0; i < axes.Length; i++)
            {
                Vectors.Axpy(stretches[k] * axes[k][i], Forward[i], forward[k]);
            }
        }

        double[][] backward = [.. Backward.Select(row => Times(axes, row).Select((x, k) => x / stretches[k]).ToArray())];
        return Longest(forward) * Longest(backward) < MostStretch ? new(forward, backward) : this;
    }

    private static double Longest(double[][] rows) => rows.Max(row => Frame.Length(row));
}
