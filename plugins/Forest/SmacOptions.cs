using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Forest;

internal sealed record SmacOptions
{
    [Description("The first design. By default 10 for each variable, at most a quarter of the budget.")]
    [Range(1, 1_000_000)]
    public int? InitialPoints { get; init; }

    [Description("The trees of the forest.")]
    [Range(2, 1000)]
    public int Trees { get; init; } = 10;

    [Description("The challengers that one forest proposes before it is grown again.")]
    [Range(1, 1000)]
    public int RefitAfter { get; init; } = 8;

    [Description("The chance that a challenger is a uniform point.")]
    [Range(0.0, 1.0)]
    public double RandomShare { get; init; } = 0.2;

    [Description("Under noise, the most replications of the incumbent. By default a fortieth of the budget, from 3 to 30.")]
    [Range(1, 1_000_000)]
    public int? MostReplications { get; init; }
}
