using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Recursive;

internal sealed record RecursiveOptions
{
    [Description("A term stays in a regression if its p-value is at most this.")]
    [Range(1e-6, 1.0)]
    public double Significance { get; init; } = 0.05;

    [Description("How sure it must be that a plan's mean is within a limit before recommending the plan.")]
    [Range(0.5, 0.999999)]
    public double Confidence { get; init; } = 0.99;

    [Description("The most corners in a factorial design. With more than half as many variables, they take turns.")]
    [Range(8, 256)]
    public int MaxCorners { get; init; } = 32;
}
