namespace ExpensiveOptBench.Runner.Searching;

/// <summary>How a run gets its optimiser.</summary>
/// <param name="Create">Makes one.</param>
/// <param name="UsesHistory">As in its <see cref="OptimiserAttribute"/>.</param>
internal sealed record Entrant(Func<OptimiserContext, IOptimiser> Create, bool UsesHistory = false);
