using MathNet.Numerics.LinearAlgebra;

namespace ExpensiveOptBench.Reports.Modelling;

/// <summary>A product of basis functions of different variables, and its values at the points to be fitted.</summary>
internal sealed record Term(IReadOnlyList<(Coordinate Coordinate, int K)> Factors, Vector<double> Column)
{
    public string Key => string.Join(' ', Factors.Select(factor => (factor.Coordinate.Index, factor.K)).Order());

    public double At(double[] x)
    {
        var product = 1.0;
        foreach (var (coordinate, k) in Factors)
        {
            product *= coordinate.Basis(k, x);
        }

        return product;
    }
}

/// <summary>
/// Chooses a regression's terms one at a time by orthogonal least squares. As in MARS, a term that is chosen offers its products
/// with other variables as further candidates.
/// </summary>
internal sealed class TermSelection
{
    /// <summary>A share of a sum of squares that is only rounding.</summary>
    public const double Rounding = 1e-10;

    private const int MostTerms = 40;
    private const int PointsPerTerm = 3;
    private const int MostFactors = 3;
    private const int MostCandidates = 4000;
    private const int MostVariablesInAllPairs = 12;

    // A candidate with less than this share of its own is nearly a mix of chosen terms, and would need huge coefficients.
    private const double LeastNovelty = 1e-4;

    private readonly List<Term> singles;
    private readonly List<Candidate> candidates = [];
    private readonly HashSet<string> offered = [];
    private readonly List<Vector<double>> directions = [];
    private readonly List<Term> chosen = [];
    private Vector<double> residual;

    private TermSelection(IReadOnlyList<Coordinate> coordinates, double[][] x, Vector<double> y)
    {
        residual = y;
        singles =
        [
            .. from coordinate in coordinates
               from k in Enumerable.Range(1, coordinate.Size)
               select new Term([(coordinate, k)], Vector<double>.Build.Dense(x.Length, i => coordinate.Basis(k, x[i]))),
        ];
        Choose(new([], Vector<double>.Build.Dense(x.Length, 1)));
        if (coordinates.Count <= MostVariablesInAllPairs)
        {
            singles.FindAll(single => single.Factors[0].K == 1).ForEach(single => OfferProducts(single, highestDegree: 1));
        }
    }

    /// <summary>The constant, and then the terms in the order in which they were chosen.</summary>
    /// <returns>The terms, and the number of candidates that they were chosen from.</returns>
    public static (List<Term> Terms, int Candidates) Run(IReadOnlyList<Coordinate> coordinates, double[][] x, Vector<double> y)
    {
        var selection = new TermSelection(coordinates, x, y);
        var negligible = Rounding * selection.residual.DotProduct(selection.residual);
        while (selection.chosen.Count <= Math.Min(MostTerms, x.Length / PointsPerTerm)
            && selection.candidates.MaxBy(candidate => candidate.Gain) is { } best && best.Gain > negligible)
        {
            selection.Choose(best.Term);
        }

        return (selection.chosen, selection.candidates.Count);
    }

    private void Choose(Term term)
    {
        var direction = directions.Aggregate(term.Column, (rest, earlier) => rest - (rest.DotProduct(earlier) * earlier));
        direction /= Math.Sqrt(direction.DotProduct(direction));
        var step = direction.DotProduct(residual);
        residual -= step * direction;
        candidates.ForEach(candidate => candidate.Discount(direction, step));
        directions.Add(direction);
        chosen.Add(term);
        if (term.Factors.Count < MostFactors)
        {
            OfferProducts(term, term.Factors.Count == 0 ? int.MaxValue : 4 / term.Factors.Count);
        }
    }

    private void OfferProducts(Term parent, int highestDegree)
    {
        foreach (var single in singles.TakeWhile(_ => candidates.Count < MostCandidates))
        {
            var (coordinate, k) = single.Factors[0];
            var product = parent with { Factors = [.. parent.Factors, (coordinate, k)] };
            if ((coordinate.IsCategorical || k <= highestDegree)
                && parent.Factors.All(factor => factor.Coordinate != coordinate) && offered.Add(product.Key))
            {
                var candidate = new Candidate(product with { Column = parent.Column.PointwiseMultiply(single.Column) }, residual);
                directions.ForEach(direction => candidate.Discount(direction, step: 0));
                candidates.Add(candidate);
            }
        }
    }

    private sealed class Candidate(Term term, Vector<double> residual)
    {
        private readonly double size = term.Column.DotProduct(term.Column);
        private double overlap = term.Column.DotProduct(residual);
        private double shared;

        public Term Term => term;

        /// <summary>By how much it would lower the sum of squared residuals.</summary>
        public double Gain => size - shared > LeastNovelty * size ? overlap * overlap / (size - shared) : 0;

        /// <summary>Takes out a unit direction, along which the residual has been cut by <paramref name="step"/>.</summary>
        public void Discount(Vector<double> direction, double step)
        {
            var along = term.Column.DotProduct(direction);
            (shared, overlap) = (shared + (along * along), overlap - (along * step));
        }
    }
}
