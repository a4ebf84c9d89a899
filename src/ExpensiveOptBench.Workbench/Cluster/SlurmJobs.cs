namespace ExpensiveOptBench.Workbench.Cluster;

/// <summary>Jobs that were submitted. An id means something only on its own cluster.</summary>
/// <param name="Ids">In the order of submission.</param>
/// <param name="Cluster">Null for the local one.</param>
internal sealed record SlurmJobs(IReadOnlyList<string> Ids, string? Cluster)
{
    public static SlurmJobs None { get; } = new([], null);

    /// <summary>What points sbatch, squeue or scancel at their cluster.</summary>
    public string[] ClusterOption => Cluster is null ? [] : [$"--clusters={Cluster}"];

    /// <summary>The command that stops them.</summary>
    public string Cancel => Shell.Quote(["scancel", .. ClusterOption, .. Ids]);

    public override string ToString() => string.Join(' ', Ids) + (Cluster is null ? "" : $" on cluster {Cluster}");
}
