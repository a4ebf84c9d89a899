namespace ExpensiveOptBench.Runner.Searching;

/// <summary>How a run gets its optimiser.</summary>
/// <param name="Create">Makes one.</param>
/// <param name="UsesHistory">As in its <see cref="OptimiserAttribute"/>.</param>
internal sealed record Entrant(Func<OptimiserContext, IOptimiser> Create, bool UsesHistory = false)
{
    /// <summary>Makes one that works in the problem's terms, whatever it knows of steps, conditions and lower limits.</summary>
    public Func<OptimiserContext, IOptimiser> Create { get; } = context => IndexedOptimiser.Create(Create, context);
}
