namespace ExpensiveOptBench.Workbench.Cluster;

/// <summary>A batch script, and the options that it is submitted with. Users' text reaches the script only in quotes.</summary>
/// <param name="Path">Where the script is kept.</param>
/// <param name="Command">Its one line, in the shell's syntax.</param>
/// <param name="Options">For <c>sbatch</c>.</param>
internal sealed record SlurmJob(string Path, string Command, IReadOnlyList<string> Options)
{
    public string Script => $"#!/bin/sh\nexec {Command}\n";

    /// <summary>The arguments of <c>sbatch</c>.</summary>
    /// <param name="after">A job that must have ended first, well or not.</param>
    public List<string> Arguments(string? after) =>
        [.. after is null ? Options : Options.Append($"--dependency=afterany:{after}"), Path];

    public string Submit(string? after)
    {
        AtomicFile.Write(Path, Script);
        return Slurm.Submit(Arguments(after));
    }
}
