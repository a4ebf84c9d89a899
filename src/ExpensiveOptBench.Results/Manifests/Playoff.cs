using ExpensiveOptBench.Results.Assessments;

namespace ExpensiveOptBench.Results.Manifests;

/// <summary>
/// The best of many noisy values is a lucky one. So a study's leading plans are compared on one set of fresh replications, and
/// the winner is valued on another.
/// </summary>
/// <param name="Plans">How many were simulated again.</param>
/// <param name="Winner">The run that recommended the best; null if no plan kept its limits.</param>
/// <param name="Estimate">What the second set of replications says of it.</param>
internal sealed record Playoff(int Plans, string? Winner = null, Estimate? Estimate = null)
{
    /// <summary>The plans that are compared at a time. The next so many get their turn only if none of these holds up.</summary>
    public const int HeatSize = 10;

    public const int MostPlans = 5 * HeatSize;

    private const int MostRepeatsCounted = 20;

    /// <summary>The plans that dropped out because too many of their replications failed.</summary>
    public int Unreliable { get; init; }

    /// <summary>The commonest cause of the first one's failures.</summary>
    public string? Cause { get; init; }

    /// <summary>The replications that value the winner; 0 if the problem has no play-off.</summary>
    /// <remarks>A single run's plan was not chosen from among others, so its own assessment is fair.</remarks>
    public static int Replications(Manifest study, ProblemEntry problem) =>
        problem is { IsNoisy: true, Assessment.Safeguards: { } safeguards } && study.RunsOn(problem) > 1
            ? safeguards.BestPlanReplications
                ?? problem.Assessment.FinalReplications * Math.Min(study.Repeats, MostRepeatsCounted)
            : 0;
}
