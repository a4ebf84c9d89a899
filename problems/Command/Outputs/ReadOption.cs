using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Where one number is found. With no pattern, column or path, it is the last line.</summary>
internal sealed record ReadOption : IValidatableObject
{
    [Description("A file that the program writes in its folder; by default its standard output.")]
    public string? File { get; init; }

    [Description("A regular expression whose first group holds the number. The last match counts.")]
    public string? Pattern { get; init; }

    [Description("The name of a CSV column. The last row counts.")]
    public string? Column { get; init; }

    [Description("A JSONPath, such as $.ward.queue. The last match counts.")]
    public string? Path { get; init; }

    /// <summary>Takes a text and what messages call it, and gives the number or throws an <see cref="InputException"/>.</summary>
    public Func<string, string, double> ToReader() =>
        Pattern is not null ? new PatternReader(Pattern).Read
        : Column is not null ? new ColumnReader(Column).Read
        : Path is not null ? new JsonPathReader(Path).Read
        : (text, source) => PrintedNumber.Require(ResultLine.Last(text), $"The last line of {source}");

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (new[] { Pattern, Column, Path }.Count(way => way is not null) > 1)
        {
            yield return new("a number is read by \"pattern\", \"column\" or \"path\". Keep one of them.");
        }

        if (File is not null && InnerPath.Of(File) is null)
        {
            yield return new(
                $"\"{File}\" is not in the replication's folder, where no other replication can write it. Give a relative name "
                + "with no \"..\".",
                [nameof(File)]);
        }

        if (Pattern is not null && UserPattern.Fault(Pattern) is { } fault)
        {
            yield return new($"\"pattern\" {fault}", [nameof(Pattern)]);
        }

        if (Path is not null && JsonPathReader.Parse(Path) is null)
        {
            yield return new(
                $"\"{Path}\" is no JSONPath. Write one such as $.ward.queue, $.days[-1].cost or $['mean wait'].", [nameof(Path)]);
        }
    }
}
