using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Workbench.Authoring;

/// <summary>What <c>eob list</c> says of one plug-in. The property names are the keys of its JSON.</summary>
internal sealed record PluginListing(
    string Id,
    string Version,
    string Summary,
    bool BuiltIn,
    IReadOnlyList<OptionListing> Options)
{
    /// <summary>What an optimiser asks of a problem.</summary>
    public IReadOnlyList<string>? Needs { get; private init; }

    public bool? HasInstances { get; private init; }

    public string? Goal { get; private init; }

    public decimal? Budget { get; private init; }

    public IReadOnlyList<VariableEntry>? Variables { get; private init; }

    public Dictionary<string, object>? Start { get; private init; }

    public IEnumerable<string>? LinearConstraints { get; private init; }

    public IReadOnlyList<ConstraintEntry>? StochasticConstraints { get; private init; }

    public IReadOnlyList<FidelityEntry>? Fidelities { get; private init; }

    public IReadOnlyList<string>? Outputs { get; private init; }

    public AnchorsEntry? Anchors { get; private init; }

    public static PluginListing Of(Plugin plugin)
    {
        var attribute = plugin.Class.Attribute;
        return new(
            plugin.Id,
            attribute.Version,
            attribute.Summary,
            plugin.Assembly.BuiltIn,
            [.. OptionListing.Of(plugin.Class.Options, "")])
        {
            HasInstances = (attribute as ProblemAttribute)?.HasInstances,
            Needs = attribute is OptimiserAttribute optimiser ? [.. Wants(optimiser, plugin.Class.Type)] : null,
        };
    }

    /// <summary>Adds the description of a problem as its default options make it.</summary>
    public PluginListing With(ProblemSetup problem) =>
        this with
        {
            Goal = problem.Entry.Goal + (problem.Task.Threshold is { } threshold ? $" {threshold.Target}" : ""),
            Budget = problem.Entry.Budget,
            Variables = problem.Entry.Variables,
            Start = problem.Entry.Variables.Zip(problem.Task.Space.Start, (one, x) => (one.Name, one.Setting(x))).ToDictionary(),
            LinearConstraints = problem.Task.Space.Constraints.Select(constraint => constraint.Name),
            StochasticConstraints = problem.Entry.Constraints,
            Fidelities = problem.Entry.Fidelities,
            Outputs = problem.Entry.Outputs,
            Anchors = problem.Entry.Anchors.Provisional ? null : problem.Entry.Anchors,
        };

    private static IEnumerable<string> Wants(OptimiserAttribute optimiser, Type type)
    {
        (bool Wanted, string What)[] wants =
        [
            (type.IsAssignableTo(typeof(IThresholdOptimiser)) && !optimiser.EntersAnyGoal, "a threshold problem"),
            (optimiser.Needs.HasFlag(Contracts.Needs.LowFidelity), "a cheaper fidelity"),
            (optimiser.Needs.HasFlag(Contracts.Needs.NumericVariables), "numeric variables"),
            (optimiser.Needs.HasFlag(Contracts.Needs.BoxOnly), "no linear constraints"),
        ];
        return wants.Where(want => want.Wanted).Select(want => want.What);
    }
}

internal sealed record OptionListing(string Name, string Type, bool Required, JsonElement? Default, string Description)
{
    private const int DeepestNesting = 3;

    /// <summary>Each option, followed by the members of those that are objects or lists of objects.</summary>
    public static IEnumerable<OptionListing> Of(RecordShape shape, string prefix)
    {
        var defaults = shape.Defaults();
        foreach (var member in shape.Members)
        {
            var type =
                member.Attribute<DataFileAttribute>() is { } data && member.Type == typeof(string)
                    ? data.AllowsFolder ? "a file's or a folder's path" : "a file's path"
                    : Scalars.Describe(member.Type, member.Attribute<RangeAttribute>());
            yield return new(
                prefix + member.Key,
                type,
                member.IsRequired,
                defaults.TryGetValue(member.Key, out var value) ? value : null,
                member.Description);

            var (held, suffix) =
                RecordShape.ItemType(member.Type) is { } item ? (item, "[]")
                : RecordShape.EntryType(member.Type) is { } entry ? (entry, ".NAME")
                : (member.Type, "");
            if (RecordShape.IsRecord(held) && prefix.Count('.') < DeepestNesting)
            {
                foreach (var inner in Of(new RecordShape(held), $"{prefix}{member.Key}{suffix}."))
                {
                    yield return inner;
                }
            }
        }
    }
}
