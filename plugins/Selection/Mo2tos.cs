namespace ExpensiveOptBench.Optimisers.Selection;

/// <summary>MO2TOS (Xu and others 2016): groups of equal size, so that only the order of the low fidelity matters.</summary>
[Optimiser("mo2tos", "1.1", "Ranks candidates with the low fidelity, then samples the promising ranks.",
    Needs = Needs.LowFidelity)]
internal sealed class Mo2tos(OptimiserContext context, Mo2tosOptions options) : OrdinalSearch(context, options)
{
    protected override int[] Partition(double[] values, int groups) =>
        [.. Enumerable.Range(0, groups).Select(group => ((group * values.Length) + groups - 1) / groups)];
}
