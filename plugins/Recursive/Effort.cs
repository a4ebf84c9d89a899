namespace ExpensiveOptBench.Optimisers.Recursive;

/// <summary>How the budget is shared out, and what that much simulation can establish.</summary>
internal sealed class Effort(SearchTask task, RecursiveOptions options)
{
    private readonly bool exact = task.TopFidelity.IsDeterministic;
    private readonly double budget = (double)task.Budget;

    /// <summary>The replications that every plan gets.</summary>
    public int Least => exact ? 1 : (int)Math.Clamp(budget / 50, 2, 8);

    /// <summary>The most replications of one plan.</summary>
    public int Most => exact ? 1 : (int)Math.Clamp(Math.Min(budget / 6, 2.5 * Math.Sqrt(budget)), 2, 10_000);

    /// <summary>What must be left after a design, to simulate the next plan and confirm it within any limits.</summary>
    public int Reserve => Least + (task.StochasticConstraints.Count > 0 ? Most : 0);

    /// <summary>The most variables in one design.</summary>
    public int Factors => FactorialDesign.Factors((int)Math.Clamp(budget / 6, 8, options.MaxCorners));

    /// <summary>
    /// How far the mean of so many replications must be from a limit to be known to lie within it. The mean is looked at
    /// again as replications are added, so the bound is on their sum: it is a t-test at the last look, and stricter before.
    /// </summary>
    public double Margin(double sd, int replications) => exact ? 0
        : double.IsNaN(sd) ? double.PositiveInfinity
        : PortableDistributions.StudentCritical(replications - 1, 2 * (1 - options.Confidence))
            * sd * Math.Sqrt(Most) / replications;
}
