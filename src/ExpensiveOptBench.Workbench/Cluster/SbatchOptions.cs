namespace ExpensiveOptBench.Workbench.Cluster;

/// <summary>A user's options for sbatch, sorted by the job that they are meant for. Names are those of sbatch(1).</summary>
/// <param name="given">Each is one word, with its value.</param>
internal sealed class SbatchOptions(IReadOnlyList<string> given)
{
    private static readonly Known Array = new("array", 'a', "SBATCH_ARRAY_INX");

    // What a simulator may need, and joining tables never does.
    private static readonly Known[] Resources =
    [
        new("cpus-per-task", 'c'), new("mincpus"), new("nodes", 'N'), new("exclusive", Variable: "SBATCH_EXCLUSIVE"),
        new("ntasks", 'n'), new("ntasks-per-core"), new("ntasks-per-gpu"), new("ntasks-per-node"), new("ntasks-per-socket"),
        new("gres", Variable: "SBATCH_GRES"), new("gres-flags", Variable: "SBATCH_GRES_FLAGS"), new("licenses", 'L'),
        new("gpus", 'G', "SBATCH_GPUS"), new("gpus-per-node", Variable: "SBATCH_GPUS_PER_NODE"), new("gpus-per-socket"),
        new("gpus-per-task", Variable: "SBATCH_GPUS_PER_TASK"), new("gpu-bind", Variable: "SBATCH_GPU_BIND"),
        new("gpu-freq", Variable: "SBATCH_GPU_FREQ"), new("cpus-per-gpu", Variable: "SBATCH_CPUS_PER_GPU"),
        new("mem-per-gpu", Variable: "SBATCH_MEM_PER_GPU"), new("tres-per-task", Variable: "SBATCH_TRES_PER_TASK"),
    ];

    private static readonly Known ClusterList = new("clusters", 'M', "SBATCH_CLUSTERS");

    /// <summary>For a job that simulates. The array's indices are left out, since they must be those of the shards.</summary>
    public Selection ForSimulating => Without([Array]);

    /// <summary>For a job that only joins tables.</summary>
    public Selection ForMerging => Without([Array, .. Resources]);

    public bool AsksForResources => Resources.Any(option => ValueOf(option) is not null);

    /// <summary>The limit on tasks that run at once, as in <c>%10</c>; empty if there is none.</summary>
    public string Throttle => ValueOf(Array)?.Split('%', 2) is [_, var most] ? $"%{most}" : "";

    /// <summary>Whether indices were given for the array.</summary>
    public bool NamesIndices => ValueOf(Array) is [not '%', ..];

    /// <summary>The clusters that sbatch will choose from; empty for the local one.</summary>
    public string[] Clusters => (ValueOf(ClusterList) ?? Environment.GetEnvironmentVariable("SLURM_CLUSTERS") ?? "")
        .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private Selection Without(Known[] unwanted) => new(
        [.. given.Where(word => unwanted.All(option => option.ValueIn(word) is null))],
        [.. unwanted.Select(option => option.Variable).OfType<string>()]);

    // The last word wins, and any word wins over the environment.
    private string? ValueOf(Known option) => given.Select(option.ValueIn).LastOrDefault(value => value is not null)
        ?? (option.Variable is { } name && Environment.GetEnvironmentVariable(name) is { Length: > 0 } set ? set : null);

    /// <param name="Words">The options that a job gets.</param>
    /// <param name="HiddenVariables">Those through which sbatch would give it the others.</param>
    internal sealed record Selection(IReadOnlyList<string> Words, IReadOnlyList<string> HiddenVariables);

    private sealed record Known(string Name, char? Letter = null, string? Variable = null)
    {
        // sbatch takes any unambiguous start of a name. "mem" starts one of these, but is a name of its own.
        public string? ValueIn(string word) => word.Split('=', 2) switch
        {
            [['-', '-', .. var name], .. var value] =>
                name is not ("" or "mem") && Name.StartsWith(name, StringComparison.Ordinal) ? string.Concat(value) : null,
            _ => word is ['-', var letter, .. var value] && letter == Letter ? value.Trim() : null,
        };
    }
}
