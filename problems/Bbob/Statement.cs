namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>What the three problems state alike.</summary>
internal static class Statement
{
    public const int MostDimensions = 40;

    /// <summary>COCO's final target.</summary>
    private const double Resolution = 1e-8;

    // Every worker sets up every entry of a study, and the log scale hardly feels an error in the baseline.
    private const int BaselinePoints = 201;

    public static Variable Real(int index) => Variable.Continuous(Name(index), -Landscape.Bound, Landscape.Bound);

    public static string Name(int index) => FormattableString.Invariant($"x{index + 1}");

    public static Space Box(int dimension) => new(Enumerable.Range(0, dimension).Select(Real));

    /// <summary>A problem without noise, scored on the log scale against its optimum.</summary>
    public static ProblemInfo Of(Space space, IExactMean problem, double[] optimum, double least)
    {
        var random = new RandomStream(0).Fork("baseline");
        var sample = new double[BaselinePoints];
        foreach (ref var value in sample.AsSpan())
        {
            value = problem.Mean(space.Sample(random)).Objective;
        }

        Array.Sort(sample);
        return new(space)
        {
            Fidelities = [Fidelity.High with { IsDeterministic = true }],
            DefaultBudget = 40 * space.Dimension,
            Anchors = new(sample[BaselinePoints / 2], least) { BestPoint = Point.Of(optimum) },
            ScoreScale = Scale.Log,
            Resolution = Resolution,
        };
    }
}
