using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Bayesian;

internal sealed record TurboOptions
{
    [Description("Trust regions that compete for evaluations.")]
    [Range(1, 100)]
    public int Regions { get; init; } = 1;

    [Description("Evaluations chosen together. With 1, it asks ahead to fill the run's slots.")]
    [Range(1, 1000)]
    public int BatchSize { get; init; } = 1;

    [Description("The design with which each region starts. By default twice the number of variables.")]
    [Range(2, 1_000_000)]
    public int? InitialPoints { get; init; }

    [Description("Points of a region among which each step chooses. By default 100 for each variable, at most 1,000.")]
    [Range(1, 100_000)]
    public int? Candidates { get; init; }
}
