using MathNet.Numerics.LinearAlgebra;

namespace ExpensiveOptBench.Optimisers.Recursive;

/// <summary>Least squares on main effects, with backward elimination of the terms that are not significant.</summary>
internal static class Regression
{
    // Both are relative to numbers of order 1. Below them, a column or a residual is rounding error.
    private const double Dependent = 1e-6, ExactFit = 1e-9;

    /// <summary>The slope of the response in each factor; 0 where it is not significant or cannot be estimated.</summary>
    /// <param name="settings">For each run, the factors, on a scale of order 1.</param>
    /// <param name="responses">For each run, a finite response.</param>
    /// <param name="blocks">The runs form so many equal blocks, one after another, each with an intercept of its own.</param>
    /// <param name="significance">The greatest p-value of a term that stays.</param>
    public static double[] Slopes(
        IReadOnlyList<double[]> settings, IReadOnlyList<double> responses, int blocks, double significance)
    {
        var slopes = new double[settings[0].Length];
        var (least, spread) = (responses.Min(), responses.Max() - responses.Min());
        if (!(spread > 0 && double.IsFinite(spread)))
        {
            return slopes;
        }

        var y = WithinBlocks(responses.Select(response => (response - least) / spread), responses.Count / blocks);
        Vector<double>[] columns = [.. slopes.Select((_, j) => WithinBlocks(settings.Select(run => run[j]), y.Count / blocks))];
        for (var terms = Independent(columns, y.Count - blocks - 1); terms.Count > 0;)
        {
            var fit = Fit(Matrix<double>.Build.DenseOfColumnVectors(terms.Select(j => columns[j])), y, blocks);
            var weakest = fit.PValues.MaximumIndex();
            if (fit.PValues[weakest] <= significance)
            {
                foreach (var (place, j) in terms.Index())
                {
                    slopes[j] = fit.Slopes[place] * spread;
                }

                break;
            }

            terms.RemoveAt(weakest);
        }

        return slopes;
    }

    private static (Vector<double> Slopes, Vector<double> PValues) Fit(Matrix<double> x, Vector<double> y, int blocks)
    {
        var qr = x.QR();
        var (slopes, freedom) = (qr.Solve(y), x.RowCount - x.ColumnCount - blocks);
        var residualSd = Math.Max((y - (x * slopes)).L2Norm() / Math.Sqrt(freedom), ExactFit);
        var t = slopes.PointwiseAbs().PointwiseDivide(residualSd * qr.R.Inverse().RowNorms(2));
        return (slopes, t.Map(value => PortableDistributions.StudentTail(freedom, value), Zeros.Include));
    }

    private static Vector<double> WithinBlocks(IEnumerable<double> values, int size) => Vector<double>.Build.DenseOfEnumerable(
        values.Chunk(size).SelectMany(block => Vector<double>.Build.Dense(block) - block.Average()));

    // An equality among the variables makes one column a sum of the others.
    private static List<int> Independent(Vector<double>[] columns, int most)
    {
        var (kept, basis) = (new List<int>(), new List<Vector<double>>());
        for (var j = 0; j < columns.Length && kept.Count < most; j++)
        {
            var rest = basis.Aggregate(columns[j], (column, direction) => column - (column.DotProduct(direction) * direction));
            if (rest.L2Norm() > Dependent)
            {
                kept.Add(j);
                basis.Add(rest.Normalize(2));
            }
        }

        return kept;
    }
}
