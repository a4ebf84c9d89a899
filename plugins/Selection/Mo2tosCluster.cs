namespace ExpensiveOptBench.Optimisers.Selection;

/// <summary>MO2TOS with groups that follow the gaps in the low-fidelity values, after Cao and others (2023).</summary>
[Optimiser("mo2tos-cluster", "1.1", "MO2TOS with groups found by clustering the low-fidelity values.", Needs = Needs.LowFidelity)]
internal sealed class Mo2tosCluster(OptimiserContext context, Mo2tosOptions options) : OrdinalSearch(context, options)
{
    protected override int[] Partition(double[] values, int groups)
    {
        // Failures rank last, and make a group of their own.
        double[] finite = [.. values.Where(double.IsFinite)];
        return finite.Length == values.Length ? SortedKMeans.Starts(values, groups)
            : [.. SortedKMeans.Starts(finite, Math.Max(groups - 1, 1)), finite.Length];
    }
}
