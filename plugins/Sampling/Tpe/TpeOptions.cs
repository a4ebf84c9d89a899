using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Sampling;

internal enum TpePreset
{
    Modern,
    Hyperopt,
}

internal sealed record TpeOptions
{
    [Description("modern: one density over all variables. hyperopt: that package's defaults, with a density for each variable.")]
    public TpePreset Preset { get; init; }

    [Description("Uniform points before the first model. By default 10, or 20 with the hyperopt preset.")]
    [Range(1, 1_000_000)]
    public int? InitialPoints { get; init; }

    [Description("Draws from the good density, of which the most promising is simulated.")]
    [Range(1, 10_000)]
    public int Candidates { get; init; } = 24;
}
