using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Command;

internal sealed record FidelityOption
{
    [Description("What the program receives as \"fidelity\".")]
    public required string Name { get; init; }

    [Description("The budget that one replication takes.")]
    [Range(1e-9, 1)]
    public required decimal Cost { get; init; }

    [Description("Whether this fidelity has no noise.")]
    public bool Deterministic { get; init; }
}
