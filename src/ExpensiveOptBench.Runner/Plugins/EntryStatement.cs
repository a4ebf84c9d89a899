using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Runner.Plugins;

internal enum EntryGoal
{
    Minimise,
    Threshold,
    Any,
}

/// <summary>An entry's <c>entry.json</c>, as it is written.</summary>
internal sealed record EntryStatement : IValidatableObject
{
    public const string FileName = "entry.json";

    private const int LargestFile = 1 << 16;

    [Description("The program and its arguments. It is started without a shell, in the entry's folder.")]
    public IReadOnlyList<string>? Command { get; init; }

    [Description("In place of a command: the id of the built optimiser to enter, where the folder holds several.")]
    public string? Optimiser { get; init; }

    [Description("The built optimiser's options.")]
    public JsonElement? Options { get; init; }

    [Description("The problems that it enters: those to minimise or maximise, those with a threshold, or any.")]
    public EntryGoal? Goal { get; init; }

    [Description("What it needs of a problem: low-fidelity, numeric-variables or box-only. Other problems are skipped.")]
    public IReadOnlyList<Needs> Needs { get; init; } = [];

    [Description("The longest wait for one answer. It cannot raise the study's limit.")]
    [Range(0, 1e8, MinimumIsExclusive = true)]
    public double? ReplySeconds { get; init; }

    [Description("Allowed as for any program, but not needed, since the whole folder is hashed.")]
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>An empty statement if the folder has none.</summary>
    /// <exception cref="InputException">It has errors. The message holds no path of this machine, since it is stored.</exception>
    public static EntryStatement In(string folder, EntryFiles files)
    {
        var item = files.Items.FirstOrDefault(item => item.Name.Equals(FileName, StringComparison.OrdinalIgnoreCase));
        if (item is null or { Length: 0 })
        {
            return item is null ? new() : throw new InputException(
                $"{FileName} is {(item.Link is null ? "empty" : "a symbolic link")}. Write a file such as {Example}.");
        }

        var (path, diagnostics) = (Path.Combine(folder, item.Name), new Diagnostics(FileName));
        try
        {
            var root = SourceNode.Parse(TextFile.Read(path, LargestFile));
            var statement = new Binder(diagnostics, new(folder)).Bind(root, typeof(EntryStatement), "the file");
            diagnostics.ThrowIfAny();
            return (EntryStatement)statement!;
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{FileName}:{(error.LineNumber ?? 0) + 1}: not valid JSON: {error.Message.Split(" LineNumber:")[0]} Look here "
                + "and on the line before for a missing comma, bracket or straight double quote.");
        }
        catch (InputException error)
        {
            throw new InputException(error.Message.Replace(path, FileName));
        }
    }

    public static string Example => """{"command": ["python3", "mine.py"]}""";

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Command is not null && (Command is [] or ["", ..] || Command.Any(word => word.Contains('\0'))))
        {
            yield return new($"the command is empty or holds a null character. Write it as in {Example}.", [nameof(Command)]);
        }

        if (Command is not null && (Optimiser is not null || Options is not null))
        {
            yield return new("\"optimiser\" and \"options\" are for a built optimiser. Remove them, or the command.");
        }
    }
}
