using System.Globalization;

namespace ExpensiveOptBench.Results.Competitions;

/// <summary>A part of a standing competition, with a seed and hidden instances of its own.</summary>
/// <param name="Name"><c>public</c> for the standing board, or <c>private</c> for the verdict.</param>
/// <param name="Instances">Of each problem. Null where the commitment fixes only a one-off final, which then serves.</param>
internal sealed record Part(string Name, int? Instances)
{
    public const string Public = "public";
    public const string Private = "private";

    /// <summary>The parts of a commitment to these numbers of instances. The last one decides.</summary>
    public static IReadOnlyList<Part> All(int? publicInstances, int? privateInstances) =>
        publicInstances is null ? [new(Public, null)] : [new(Public, publicInstances), new(Private, privateInstances)];

    /// <summary>The label of a practice problem's instance, counted from 1.</summary>
    public string LabelOf(string practice, int place) =>
        string.Create(CultureInfo.InvariantCulture, $"{practice} {Name} {place}");

    public string PracticeLabelOf(string label) =>
        Instances is not null && label.LastIndexOf($" {Name} ", StringComparison.Ordinal) is > 0 and var end
            ? label[..end]
            : label;
}
