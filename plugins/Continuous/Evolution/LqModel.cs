namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>The regression on the latest evaluations that ranks offspring in lq-CMA-ES (Hansen 2019).</summary>
/// <param name="d">The dimension.</param>
/// <param name="population">The size of a generation.</param>
/// <param name="budget">The run's budget, over which the work of fitting is spread.</param>
internal sealed class LqModel(int d, int population, double budget)
{
    private const double Truncation = 0.75, Surplus = 1.1, BestWeight = 20;
    private const int MostCoefficients = 1000;

    // A fit of p coefficients takes about p³ steps. A run may take this many, which is a few seconds.
    private const double FittingWork = 5e9;

    private readonly Terms richest =
        Regression.Coefficients(Terms.Products, d) <= MostCoefficients ? Terms.Products : Terms.Squares;

    // Newest first.
    private readonly List<(Site Site, double Value)> queue = [];
    private Quadratic? fitted;
    private int unseen;

    public int Count => queue.Count;

    public Terms Terms => Affords(richest) ? richest : Affords(Terms.Squares) ? Terms.Squares : Terms.Linear;

    /// <summary>Queues evaluations, the best as the newest. Known ones move to the front; failures are left out.</summary>
    public void Add(IEnumerable<(Site Site, double Value)> evaluations)
    {
        foreach (var evaluation in evaluations.Where(one => double.IsFinite(one.Value)).OrderByDescending(one => one.Value))
        {
            unseen += 1 - queue.RemoveAll(queued => queued.Site.Point == evaluation.Site.Point);
            queue.Insert(0, evaluation);
        }

        var capacity = Math.Max(population, 2 * Regression.Coefficients(richest, d));
        queue.RemoveRange(Math.Min(capacity, Count), Math.Max(0, Count - capacity));
        if (Count > 1 && unseen > budget * PortableMath.Pow(Regression.Coefficients(Terms, d), 3) / FittingWork)
        {
            (fitted, unseen) = (Fit(), 0);
        }
    }

    /// <summary>The value at a site, less a constant.</summary>
    public double Predict(Site site) => fitted?.RiseTo(site.X) ?? 0;

    /// <summary>Kendall's tau between the model and the newest evaluations.</summary>
    public double Agreement(int newest)
    {
        (double Truth, double Guess)[] pairs = [.. queue.Take(newest).Select(one => (one.Value, Predict(one.Site)))];
        var concordance = 0;
        for (var i = 0; i < pairs.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                concordance += pairs[i].Truth.CompareTo(pairs[j].Truth) * pairs[i].Guess.CompareTo(pairs[j].Guess);
            }
        }

        return pairs.Length < 3 ? 0 : 2.0 * concordance / (pairs.Length * (pairs.Length - 1.0));
    }

    /// <summary>The model's minimum. Along an axis that does not curve upwards it lies downhill, far out. Null if none.</summary>
    public double[]? Optimum()
    {
        if (fitted is null)
        {
            return null;
        }

        var model = fitted.Times(1 / fitted.Gradient.Max(Math.Abs));
        var step = SymmetricEigen.Of(model.Hessian).Apply(curvature => 1 / Math.Max(Math.Abs(curvature), 1e-3), model.Gradient);
        return step.All(double.IsFinite) ? model.Centre.Minus(step) : null;
    }

    private bool Affords(Terms terms) => Truncation * Count >= Surplus * Regression.Coefficients(terms, d);

    private Quadratic Fit()
    {
        var size = Math.Min(Count, (int)Math.Max(Regression.Coefficients(Terms, d) + 2, Truncation * (Count + 1)));
        var best = queue.OrderBy(one => one.Value).Take(size).ToList();
        double[] weights = [.. best.Select((_, rank) => PortableMath.Lerp(BestWeight, 1, rank / (size - 1.0)))];
        return Regression.Fit(best.ConvertAll(one => one.Site.X), best.ConvertAll(one => one.Value), weights, Terms);
    }
}
