using System.ComponentModel;

namespace ExpensiveOptBench.Optimisers.External;

internal enum EnteredGoal
{
    Minimise,
    Threshold,
    Any,
}

internal sealed record ExternalOptions : ProgramOptions
{
    [Description("The problems that it enters: those to minimise or maximise, those with a threshold, or any.")]
    public EnteredGoal Goal { get; init; }

    [Description("What it needs of a problem: low-fidelity, numeric-variables or box-only. Other problems are skipped.")]
    public IReadOnlyList<Needs> Needs { get; init; } = [];
}
