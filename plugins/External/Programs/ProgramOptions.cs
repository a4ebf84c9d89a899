using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.External;

internal record ProgramOptions
{
    [CommandLine]
    [Description("The program and its arguments. It is started without a shell, in the study file's folder.")]
    public required IReadOnlyList<string> Command { get; init; }

    [DataFile]
    [Description("Other files that the program reads or imports, so that a change to them is noticed.")]
    public IReadOnlyList<string> Files { get; init; } = [];

    [Description("The longest wait for one answer. By default the study's limit applies, or 600 where it has none.")]
    [Range(0, 1e8, MinimumIsExclusive = true)]
    public double? ReplySeconds { get; init; }
}
