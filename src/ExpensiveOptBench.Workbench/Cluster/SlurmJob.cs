using System.Runtime.InteropServices;

namespace ExpensiveOptBench.Workbench.Cluster;

/// <summary>A batch script, and the options that it is submitted with. Users' text reaches the script only in quotes.</summary>
/// <param name="Path">Where the script is kept.</param>
/// <param name="Command">Its last line, in the shell's syntax.</param>
/// <param name="Options">For <c>sbatch</c>.</param>
/// <param name="HiddenVariables">Of the environment, which <c>sbatch</c> must not see.</param>
internal sealed record SlurmJob(string Path, string Command, IReadOnlyList<string> Options, IReadOnlyList<string> HiddenVariables)
{
    // Under --export=NONE a job has none of the submitter's environment, and would pass none of its own to srun (sbatch(1)).
    public string Script => $"#!/bin/sh\n{FindDotnet()}export SLURM_EXPORT_ENV=ALL\nexec {Command}\n";

    /// <summary>The arguments of <c>sbatch</c>.</summary>
    /// <param name="after">The last of these must have ended first, well or not. This job goes to their cluster.</param>
    public List<string> Arguments(SlurmJobs after) =>
        [.. Options, .. after.ClusterOption, .. after.Ids.TakeLast(1).Select(id => $"--dependency=afterany:{id}"), Path];

    /// <summary>Returns the earlier jobs with this one.</summary>
    public SlurmJobs Submit(SlurmJobs after)
    {
        AtomicFile.Write(Path, Script);
        var (id, cluster) = Slurm.Submit(Arguments(after), HiddenVariables);
        return new([.. after.Ids, id], cluster ?? after.Cluster);
    }

    // The runtime lies in ROOT/shared/Microsoft.NETCore.App/VERSION, unless the program is self-contained and needs none.
    private static string FindDotnet() =>
        new DirectoryInfo(RuntimeEnvironment.GetRuntimeDirectory()).Parent?.Parent is { Name: "shared", Parent: { } root }
        && Shell.Quote(root.FullName) is var quoted
            ? $"[ -d {quoted} ] && export DOTNET_ROOT={quoted} PATH=\"$PATH\":{quoted}\n"
            : "";
}
