using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Lattice;

internal record GmiaOptions
{
    [Description("Stop once no point's complete expected improvement exceeds this, in the objective's units.")]
    [Range(0, double.MaxValue)]
    public double Tolerance { get; init; }

    [Description("Replications per visit to a point. By default the budget over 500, from 1 to 10.")]
    [Range(1, 1_000_000)]
    public int? Replications { get; init; }

    [Description("Points in the first design. By default 10 per variable and at least 20, within a fifth of the budget.")]
    [Range(1, 1_000_000)]
    public int? InitialPoints { get; init; }

    [Description("Whether the field is fitted again near the best point after each quarter of the budget, or only once.")]
    public bool Refit { get; init; } = true;

    [Description("The variables searched together where the lattice is too large to factor.")]
    [Range(1, 4)]
    public int SliceVariables { get; init; } = 2;

    [Description("The levels of each continuous variable.")]
    [Range(2, 1_000_001)]
    public int ContinuousLevels { get; init; } = 1001;
}
