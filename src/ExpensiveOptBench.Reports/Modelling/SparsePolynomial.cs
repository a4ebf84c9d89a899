using MathNet.Numerics.LinearAlgebra;

namespace ExpensiveOptBench.Reports.Modelling;

/// <summary>A regression on few polynomial terms. A variable that is in none of them has no effect at all.</summary>
internal sealed class SparsePolynomial
{
    // Between sparse points a polynomial can swing far beyond all that was seen.
    private const double Overshoot = 0.25;

    private readonly List<Term> terms;
    private readonly Vector<double> coefficients;
    private readonly double least;
    private readonly double most;

    public SparsePolynomial(IReadOnlyList<Coordinate> coordinates, double[][] x, double[] values)
    {
        var y = Vector<double>.Build.Dense(values);
        var (path, candidates) = TermSelection.Run(coordinates, x, y);
        terms = Prune(path, y, candidates);
        coefficients = Design(terms).QR().Solve(y);
        var reach = Overshoot * (values.Max() - values.Min());
        (least, most) = (values.Min() - reach, values.Max() + reach);
    }

    public bool Uses(Coordinate coordinate) => terms.Exists(term => term.Factors.Any(factor => factor.Coordinate == coordinate));

    public double Predict(double[] x)
    {
        var sum = 0.0;
        for (var t = 0; t < terms.Count; t++)
        {
            sum += coefficients[t] * terms[t].At(x);
        }

        return Math.Clamp(sum, least, most);
    }

    private static Matrix<double> Design(List<Term> terms) =>
        Matrix<double>.Build.DenseOfColumnVectors(terms.Select(term => term.Column));

    // Drops the weakest term again and again, and keeps the best of those models by the risk inflation criterion: the best of
    // many useless candidates lowers the deviance by about twice the logarithm of their number.
    private static List<Term> Prune(List<Term> path, Vector<double> y, int candidates)
    {
        var design = Design(path);
        var inverse = design.TransposeThisAndMultiply(design).Inverse();
        var weights = inverse * design.TransposeThisAndMultiply(y);
        var (residual, centred, n) = (y - (design * weights), y - y.Average(), y.Count);
        var (squares, floor) = (residual.DotProduct(residual), TermSelection.Rounding * centred.DotProduct(centred));
        var price = 2 + (2 * PortableMath.Log(Math.Max(1, candidates)));
        List<int> kept = [.. Enumerable.Range(0, path.Count)];
        var (best, leastScore) = (kept.ToList(), double.PositiveInfinity);
        while (true)
        {
            // The price rises as the terms near the number of points, as in the corrected AIC.
            var score = (n * PortableMath.Log(Math.Max(squares, floor))) + (price * kept.Count * n / (n - kept.Count));
            (best, leastScore) = score <= leastScore ? ([.. kept], score) : (best, leastScore);
            if (kept.Count == 1)
            {
                return best.ConvertAll(t => path[t]);
            }

            // Taking a term out is a rank-one change of the inverse.
            var weakest = kept.Skip(1).MinBy(t => weights[t] * weights[t] / inverse[t, t]);
            var column = inverse.Column(weakest);
            squares += weights[weakest] * weights[weakest] / column[weakest];
            weights -= weights[weakest] / column[weakest] * column;
            inverse -= column.OuterProduct(column / column[weakest]);
            kept.Remove(weakest);
        }
    }
}
