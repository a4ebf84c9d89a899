namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>The paper's L, which doubles after a run of successes and halves after a run of failures.</summary>
/// <param name="patience">The failed evaluations in a row that halve it.</param>
internal sealed class SideLength(int patience)
{
    public const double First = 0.8, Longest = 1.6, Shortest = 1.0 / 128;
    private const int SuccessesToGrow = 3;

    private int successes, failures;

    public double Value { get; private set; } = First;

    /// <summary>Judges a batch of so many evaluations by its least value, against the region's least before it.</summary>
    public void Judge(double least, double before, int evaluations)
    {
        var isSuccess = least < before - (1e-3 * Math.Abs(before));
        (successes, failures) = isSuccess ? (successes + 1, 0) : (0, failures + evaluations);
        if (successes == SuccessesToGrow)
        {
            (Value, successes) = (Math.Min(2 * Value, Longest), 0);
        }
        else if (failures >= patience)
        {
            (Value, failures) = (Value / 2, 0);
        }
    }
}
