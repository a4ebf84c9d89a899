using MathNet.Numerics.LinearAlgebra;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>
/// Minimises a smooth function of a few variables subject to A x &lt;= b, by Newton's method on a logarithmic barrier. MathNet
/// has no solver for linear constraints. The variables and the function should be of size 1.
/// </summary>
internal sealed class BarrierMethod(Func<Vector<double>, double> function, Matrix<double> a, Vector<double> b)
{
    private const double Difference = 1e-5;
    private const int StepsPerWeight = 12;

    /// <summary>The minimum that the barrier's path leads to.</summary>
    /// <param name="x">A point strictly inside the constraints.</param>
    /// <param name="weight">The barrier's first weight. A small one keeps the search near its start.</param>
    public Vector<double> From(Vector<double> x, double weight)
    {
        for (; weight > 1e-13; weight /= 10)
        {
            // The function is piecewise quadratic, so its curvature seldom needs measuring again.
            var curvature = Curvature(x);
            for (var step = 0; step < StepsPerWeight && NewtonStep(x, weight, curvature) is { } better; step++)
            {
                x = better;
            }
        }

        return x;
    }

    private static Vector<double> Nudged(Vector<double> x, int variable, double by) =>
        x.MapIndexed((j, value) => j == variable ? value + by : value, Zeros.Include);

    private Vector<double>? NewtonStep(Vector<double> x, double weight, Matrix<double> curvature)
    {
        var rows = Matrix<double>.Build.DenseOfDiagonalVector(1 / (b - (a * x))) * a;
        var gradient = Gradient(x) + (weight * rows.ColumnSums());
        var direction = -(curvature + (weight * rows.TransposeThisAndMultiply(rows))).Solve(gradient);
        var (value, slope) = (Penalised(x, weight), gradient * direction);
        for (var length = 1.0; slope < -0.01 * weight && length > 1e-10; length /= 2)
        {
            if (Penalised(x + (length * direction), weight) <= value + (0.1 * length * slope))
            {
                return x + (length * direction);
            }
        }

        return null;
    }

    private double Penalised(Vector<double> x, double weight) =>
        b - (a * x) is var slack && slack.Minimum() > 0
            ? function(x) - (weight * slack.Sum(PortableMath.Log))
            : double.PositiveInfinity;

    private Vector<double> Gradient(Vector<double> x) => Vector<double>.Build.Dense(
        x.Count, j => (function(Nudged(x, j, Difference)) - function(Nudged(x, j, -Difference))) / (2 * Difference));

    // Negative eigenvalues are turned round, so that Newton's direction always leads downhill.
    private Matrix<double> Curvature(Vector<double> x)
    {
        const double Step = 100 * Difference;
        double[] ahead = [.. x.Select((_, j) => function(Nudged(x, j, Step)))];
        var here = function(x);
        var lower = Matrix<double>.Build.Dense(x.Count, x.Count, (i, j) =>
            j > i ? 0 : (function(Nudged(Nudged(x, i, Step), j, Step)) - ahead[i] - ahead[j] + here) / (Step * Step));
        var eigen = (lower + lower.StrictlyLowerTriangle().Transpose()).Evd(Symmetricity.Symmetric);
        return eigen.EigenVectors * eigen.D.PointwiseAbs() * eigen.EigenVectors.Transpose();
    }
}
