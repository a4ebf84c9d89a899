using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Lattice;

internal sealed record RSplineOptions
{
    [Description("Replications per point in the first iteration. A deterministic problem always gets one.")]
    [Range(1, 1_000_000)]
    public int InitialReplications { get; init; } = 2;

    [Description("The factor by which the replications grow from one iteration to the next.")]
    [Range(1.0, 10.0)]
    public double Growth { get; init; } = 1.1;

    [Description("The first distance between neighbours, as a share of each range. It shrinks to one level; 0 starts there.")]
    [Range(0.0, 0.5)]
    public double InitialMesh { get; init; } = 0.1;

    [Description("The levels of each continuous variable.")]
    [Range(2, 1_000_001)]
    public int ContinuousLevels { get; init; } = 1001;
}
