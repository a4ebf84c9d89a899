using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ExpensiveOptBench.Problems.Command;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>A key of the statement that is given here replaces the program's own.</summary>
internal sealed record ExternalProblemOptions : LaunchOptions
{
    [CommandLine]
    [Description("The program and its arguments. It is started without a shell, and serves many replications.")]
    public required IReadOnlyList<string> Command { get; init; }

    [DataFile]
    [Description("Files that the program reads, so that a change to them is noticed.")]
    public IReadOnlyList<string> Files { get; init; } = [];

    [DataFile(AllowsFolder = true)]
    [Description("Files and folders to copy into each process's private folder.")]
    public IReadOnlyList<string> Copy { get; init; } = [];

    [Operational]
    [Description(
        "Where the program runs. With study, replications take turns if it writes there; shared says that they cannot disturb "
        + "each other; private gives each process a folder. The default is private with copy, and otherwise study.")]
    public WorkingFolder? Folder { get; init; }

    [Operational]
    [Description("Which private folders are kept, under eob-work beside the study file.")]
    public KeptFolders Keep { get; init; }

    [Operational]
    [Description("The longest wait for the program to start and describe its problem.")]
    [Range(0, 1e8, MinimumIsExclusive = true)]
    public double StartSeconds { get; init; } = 300;

    public WorkingFolder WorksIn => Folder ?? (Copy.Count > 0 ? WorkingFolder.Private : WorkingFolder.Study);

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        // Without the variables, the statement can be checked only once the program has made its own.
        var errors = base.Validate(validationContext).Where(one => Variables.Count > 0 || one.MemberNames.Contains(nameof(Env)));
        return WorksIn != WorkingFolder.Private && (Copy.Count > 0 || Keep == KeptFolders.All)
            ? errors.Append(new("\"copy\" and \"keep\" need \"folder\": \"private\".", [nameof(Folder), nameof(Keep)]))
            : errors;
    }
}

/// <summary>The program's statement, under the study file's.</summary>
internal sealed record StatedProblem : ProblemStatement
{
    [Description("State them in the program, or in the study file's options.")]
    public override required IReadOnlyList<VariableOption> Variables { get; init; }
}

/// <summary>The code that the program says it has loaded. Binding it stores the hashes.</summary>
internal sealed record ImportedFiles([property: DataFile] IReadOnlyList<string> Imports);
