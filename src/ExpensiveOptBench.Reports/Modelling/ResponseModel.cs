using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Optimising;

namespace ExpensiveOptBench.Reports.Modelling;

/// <summary>The model's objective at one value of a variable, and the range of those of its refits.</summary>
internal readonly record struct SlicePoint(double X, double Value, double Low, double High);

/// <summary>What a search's evaluations at one fidelity say of the objective's shape, and how far to believe it.</summary>
internal sealed class ResponseModel
{
    public const int MostPoints = 500;
    public const int Folds = 5;

    // Below this a model is more wrong than right.
    private const double LeastFit = 0.5;
    private const double GoodFit = 0.8;

    private const int FewestPoints = 20;
    private const int PointsPerVariable = 2;
    private const int MostBasePoints = 100;
    private const int GridCells = 16;
    private const int SliceSteps = 40;
    private const double LeastShare = 0.001;

    private readonly double[][] x;
    private readonly double[] y;
    private readonly double best;
    private readonly double unit;
    private readonly SparsePolynomial whole;
    private readonly SparsePolynomial[] refits;

    private ResponseModel(ProblemEntry problem, IReadOnlyList<ObservedPoint> points, bool caps)
    {
        points = Thinned(points, MostPoints);
        x = [.. points.Select(point => point.X)];
        Coordinates = [.. problem.Variables.Select((_, j) => new Coordinate(problem, j, x))];

        // The model sees losses from 0 to 1.
        double[] losses = [.. points.Select(point => problem.Sign * point.Mean!.Value / 2)];
        var (least, usual) = (losses.Min(), losses.Order().ElementAt(losses.Length * 9 / 10));
        var cap = caps && usual > least ? Math.Min(losses.Max(), usual + (3 * (usual - least))) : losses.Max();
        y = [.. losses.Select(loss => cap > least ? (Math.Min(loss, cap) - least) / (cap - least) : 0)];
        (best, unit, Capped) = (problem.Sign * least, problem.Sign * (cap - least), losses.Count(loss => loss > cap));

        whole = new(Coordinates, x, y);
        refits = [.. Enumerable.Range(0, Folds).Select(SparsePolynomial (k) => new(Coordinates, Without(x, k), Without(y, k)))];
        var mean = y.Average();
        var (missed, spread) = (x.Select((_, i) => Square(y[i] - HeldOut(i, x[i]))).Sum(), y.Sum(value => Square(value - mean)));
        Fit = spread > 0 ? 1 - (missed / spread) : null;
    }

    public IReadOnlyList<Coordinate> Coordinates { get; }

    public int Points => x.Length;

    /// <summary>How many of the worst values were cut down before fitting.</summary>
    public int Capped { get; }

    /// <summary>The share of the variance that is predicted out of sample; null if all values are equal.</summary>
    public double? Fit { get; }

    /// <summary>Whether it fits well enough to be shown.</summary>
    public bool IsUseful => Fit >= LeastFit && Importance.Sum() > 0;

    /// <summary>
    /// Each variable's share of the total effects: the variance that it causes across the range tried, averaged over the
    /// evaluated points. It is 0 unless the refits bear the variable out.
    /// </summary>
    public IReadOnlyList<double> Importance =>
        field ??= Shares([.. Coordinates.Select(one => IsBorneOut(one) ? Effect(one) : 0)]);

    /// <summary>A few disastrous plans can be all that least squares sees. If the fit is poor, they are capped.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="points">At least <see cref="PointsNeeded"/> of them.</param>
    public static ResponseModel Of(ProblemEntry problem, IReadOnlyList<ObservedPoint> points)
    {
        var plain = new ResponseModel(problem, points, caps: false);
        return plain is { IsUseful: true, Fit: >= GoodFit }
            || new ResponseModel(problem, points, caps: true) is not { IsUseful: true } capped
            ? plain
            : capped;
    }

    public static int PointsNeeded(ProblemEntry problem) =>
        Math.Max(FewestPoints, PointsPerVariable * problem.Variables.Count(variable => variable.Min < variable.Max));

    /// <summary>At most so many, evenly spaced.</summary>
    public static List<T> Thinned<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most ? [.. items] : [.. Enumerable.Range(0, most).Select(n => items[(int)((long)n * items.Count / most)])];

    public double Predict(double[] point) => Objective(whole.Predict(point));

    /// <summary>The objective along one variable, with the others as at <paramref name="through"/>.</summary>
    public List<SlicePoint> Slice(Coordinate along, double[] through) =>
    [
        .. from level in along.Levels([.. Enumerable.Range(0, SliceSteps + 1).Select(step => step / (double)SliceSteps)])
           let point = Moved(through, along, level)
           let values = refits.Append(whole).Select(model => Objective(model.Predict(point))).ToList()
           select new SlicePoint(level, values[^1], values.Min(), values.Max()),
    ];

    private static double Square(double value) => value * value;

    private static T[] Without<T>(T[] items, int fold) => [.. items.Where((_, i) => i % Folds != fold)];

    private static double[] Moved(double[] point, Coordinate along, double level)
    {
        double[] moved = [.. point];
        moved[along.Index] = level;
        return moved;
    }

    private static double[] Shares(double[] effects)
    {
        double[] kept = [.. effects.Select(effect => effect > LeastShare * effects.Sum() ? effect : 0)];
        return [.. kept.Select(effect => effect > 0 ? effect / kept.Sum() : 0)];
    }

    private static double[] Grid(Coordinate one) =>
        one.Levels([.. Enumerable.Range(0, GridCells).Select(cell => (cell + 0.5) / GridCells)]);

    private double Objective(double loss) => 2 * (best + (unit * loss));

    private double HeldOut(int i, double[] point) => refits[i % Folds].Predict(point);

    // A useless variable can slip into a model to explain a few odd points. It seldom gets into most refits as well, and
    // then it does not help to predict the points that they left out.
    private bool IsBorneOut(Coordinate one)
    {
        if (!whole.Uses(one) || refits.Count(model => model.Uses(one)) < Folds - 1)
        {
            return false;
        }

        var levels = Grid(one);
        var harm = x.Select((point, i) =>
            levels.Average(level => Square(y[i] - HeldOut(i, Moved(point, one, level)))) - Square(y[i] - HeldOut(i, point)));
        var (mean, sd) = Results.SampleSummary.Of([.. harm]);
        return mean > 2 * sd / Math.Sqrt(x.Length);
    }

    private double Effect(Coordinate one)
    {
        var levels = Grid(one);
        return Thinned(x, MostBasePoints).Average(point =>
        {
            double[] values = [.. levels.Select(level => whole.Predict(Moved(point, one, level)))];
            var mean = values.Average();
            return values.Average(value => Square(value - mean));
        });
    }
}
