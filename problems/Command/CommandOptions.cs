using System.ComponentModel;

namespace ExpensiveOptBench.Problems.Command;

internal sealed record CommandOptions : LaunchOptions
{
    [CommandLine]
    [Description(
        "The program and its arguments. It is started once per replication, without a shell, in the study file's folder.")]
    public required IReadOnlyList<string> Command { get; init; }

    [DataFile]
    [Description("Files that the program reads, so that a change to them is noticed.")]
    public IReadOnlyList<string> Files { get; init; } = [];
}
