using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Command;

internal sealed record CommandOptions : LaunchOptions
{
    [CommandLine]
    [Description("The program and its fixed arguments, taken literally. It is started once per replication, without a shell.")]
    public required IReadOnlyList<string> Command { get; init; }

    public override required IReadOnlyList<VariableOption> Variables { get; init; }

    [CommandLine(ArgumentsOnly = true)]
    [Description("Further arguments, in which {name} or {name:F3} stands for a variable, seed, fidelity or evaluation.")]
    public IReadOnlyList<string> Arguments { get; init; } = [];

    [DataFile]
    [Description("Input files to write for each replication, each with the template whose placeholders are filled in.")]
    public IReadOnlyDictionary<string, string> Templates { get; init; } = new Dictionary<string, string>();

    [DataFile(AllowsFolder = true)]
    [Description("Files and folders to copy into each replication's folder.")]
    public IReadOnlyList<string> Copy { get; init; } = [];

    [DataFile]
    [Description("Files that the program only reads, so that a change to them is noticed. A private folder gets links to them.")]
    public IReadOnlyList<string> Files { get; init; } = [];

    [Description("Where to find the objective and each output, by name; by default on the last line that the program prints.")]
    public IReadOnlyDictionary<string, ReadOption> Read { get; init; } = new Dictionary<string, ReadOption>();

    [Description("A regular expression that fails the replication if the program prints it, or writes it to a file under read.")]
    public string? FailIf { get; init; }

    [Operational]
    [Description(
        "Where the program runs. With study, it runs alone if it writes there; shared says that its copies cannot disturb each "
        + "other. The default is private with templates, copy or a file to read, and otherwise study.")]
    public WorkingFolder? Folder { get; init; }

    [Operational]
    [Description("Which private folders are kept, under eob-work beside the study file.")]
    public KeptFolders Keep { get; init; }

    public WorkingFolder WorksIn => Folder ?? (HasOwnFiles ? WorkingFolder.Private : WorkingFolder.Study);

    private bool HasOwnFiles => Templates.Count + Copy.Count > 0 || Read.Values.Any(source => source.File is not null);

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        var errors = base.Validate(validationContext).ToList();
        if (HasOwnFiles && WorksIn != WorkingFolder.Private)
        {
            errors.Add(new(
                "\"templates\", \"copy\" and a \"file\" to read need a private folder. Remove \"folder\".", [nameof(Folder)]));
        }

        if (Keep == KeptFolders.All && WorksIn != WorkingFolder.Private)
        {
            errors.Add(new("there are no folders to keep. Add \"folder\": \"private\", or remove \"keep\".", [nameof(Keep)]));
        }

        if (FailIf is not null && UserPattern.Fault(FailIf) is { } fault)
        {
            errors.Add(new($"\"failIf\" {fault}", [nameof(FailIf)]));
        }

        return errors;
    }
}
