using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Selection;

internal sealed record OcbaOptions
{
    [Description("Replications of every candidate in the first stage.")]
    [Range(2, 1_000_000)]
    public int InitialReplications { get; init; } = 5;

    [Description("The most points to select among. By default all, if the budget covers their first stage, or else a sample.")]
    [Range(1, 100_000)]
    public int? Candidates { get; init; }
}

/// <summary>Optimal computing budget allocation (Chen, Lin, Yücesan and Chick 2000).</summary>
[Optimiser("ocba", "1.1", "Selects among a few noisy candidates, replicating those whose rank is most in doubt.")]
internal sealed class Ocba(OptimiserContext context, OcbaOptions options)
    : SelectionProcedure(context), IVariant<OcbaOptions>
{
    public static string? Departure(SearchTask task, OcbaOptions options) =>
        Sampling(task, options.Candidates, options.InitialReplications);

    protected override Task Search()
    {
        Contenders = Systems(options.Candidates, options.InitialReplications);
        return AllocateOptimally(options.InitialReplications);
    }
}
