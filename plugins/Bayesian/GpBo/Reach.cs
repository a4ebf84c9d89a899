namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>
/// How far a step may go under noise, as a share of the way from the incumbent to each bound. A search for large gains goes where
/// the model is least sure, which is a corner. Simulators are at their wildest there, the model takes its misfit for noise, and
/// more noise raises the demand for large gains. Steps that stop short of the bounds break that circle.
/// </summary>
internal sealed class Reach
{
    // Over a half, so that an optimum on a bound is neared quickly: five steps close 99% of the distance.
    private const double Longest = 0.6, Shortest = 0.01;

    // It takes 14 more misses than hits to halve the reach, so the few that an early, overconfident model makes do little harm.
    private const double Factor = 1.05;

    private double trusted = Longest;

    /// <summary>It shortens as the budget ends, since the answer is one of the points tried, but only down to a tenth.</summary>
    public double Share(double budgetLeft) => trusted * Math.Max(Math.Sqrt(budgetLeft), 0.1);

    /// <summary>
    /// Settles where half of the steps are clearly worse than the incumbent: far enough to show slopes through the noise, and
    /// near enough for them to be the incumbent's slopes.
    /// </summary>
    /// <param name="excess">How much worse a result was than the incumbent's posterior mean.</param>
    /// <param name="noise">The standard deviation of one result.</param>
    public void Adapt(double excess, double noise) =>
        trusted = Math.Clamp(excess > 2 * noise ? trusted / Factor : trusted * Factor, Shortest, Longest);
}
