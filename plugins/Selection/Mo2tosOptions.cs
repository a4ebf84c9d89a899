using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Selection;

/// <summary>The order in which a group's members are simulated.</summary>
internal enum MemberOrder
{
    Random,
    Rank,
}

internal sealed record Mo2tosOptions
{
    [Description("The most points to rank at low fidelity. By default 5,000, within a tenth of the budget.")]
    [Range(1, 1_000_000)]
    public int? Candidates { get; init; }

    [Description("The number of groups.")]
    [Range(1, 100)]
    public int Groups { get; init; } = 10;

    [Description("Members of every group simulated in the first stage.")]
    [Range(2, 1_000_000)]
    public int InitialPoints { get; init; } = 2;

    [Description("Whether a group's members are simulated at random, or from the best low-fidelity rank down.")]
    public MemberOrder Order { get; init; }

    [Description("Replications of each member that is simulated.")]
    [Range(1, 1_000_000)]
    public int Replications { get; init; } = 1;

    [Description("On a noisy problem, the share of the budget kept for choosing among the finalists.")]
    [Range(0, 1.0, MaximumIsExclusive = true)]
    public double FinalShare { get; init; } = 0.2;

    [Description("The number of best points that the final share chooses among.")]
    [Range(2, 1000)]
    public int Finalists { get; init; } = 5;
}
