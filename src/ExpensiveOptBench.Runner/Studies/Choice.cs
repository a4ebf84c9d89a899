using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>An entry of <c>problems</c> or <c>optimisers</c>.</summary>
[Shorthand("use")]
internal abstract record Choice : ILocated
{
    public const int LongestLabel = 200;

    [Description("The plug-in's id, as `eob list` shows it.")]
    public required string Use { get; init; }

    [Description("The label in results; by default the id.")]
    [StringLength(LongestLabel, MinimumLength = 1, ErrorMessage = "{0} must have 1 to 200 characters.")]
    public string? As { get; init; }

    [Description("The plug-in's options, as `eob list ID` shows them.")]
    public SourceNode? Options { get; init; }

    /// <summary>Null once bound, as <see cref="StudyExpansion"/> has replaced it.</summary>
    [Description("Lists of values by option, or for a problem by instance or budget. Each combination becomes an entry.")]
    public IReadOnlyDictionary<string, IReadOnlyList<JsonElement>>? Vary { get; init; }

    [Description("What reports group the entry by. A suite or vary sets it, so a file need not.")]
    public OriginSettings? Origin { get; init; }

    public string Label => As ?? Use;

    public SourceNode Source { get; private set; } = null!;

    SourceNode ILocated.Source
    {
        get => Source;
        set => Source = value;
    }
}

internal sealed record OptimiserChoice : Choice
{
    /// <summary>Its number of slots, from the study's <c>parallel</c>; null for one.</summary>
    internal int? Parallel { get; init; }

    /// <summary>The label in the study file, where that entry is entered once for each of several numbers.</summary>
    internal string? Method { get; init; }
}

internal sealed record ProblemChoice : Choice
{
    [Description("What a run may spend, in top-fidelity replications.")]
    [Range(0, StudyFile.LargestBudget, MinimumIsExclusive = true)]
    public decimal? Budget { get; init; }

    [Description("0 for the standard instance; any other number draws another, where the problem has them.")]
    public ulong Instance { get; init; }

    [Description("How much simulation goes into judging recommendations.")]
    public AssessmentSettings Assessment { get; init; } = new();

    [Description("Frozen score anchors: an object with baseline and best, or the path of a file from `eob anchors`.")]
    public SourceNode? Anchors { get; init; }

    [Description("Earlier evaluations that every run gets free of charge: a CSV file with a column for each variable and one "
        + "called objective, or a results folder.")]
    public string? History { get; init; }

    [Description("The names of the fidelities to offer, the top one among them; by default all.")]
    public IReadOnlyList<string>? Fidelities { get; init; }

    [Description("Other prices for cheap fidelities, by name, as in { \"low\": 0.05 }.")]
    public SourceNode? Costs { get; init; }

    [Description("The scale of its scores where a report asks for none; by default the problem's own.")]
    public Scale? Scale { get; init; }

    /// <summary>Null once bound, like <see cref="Choice.Vary"/>.</summary>
    [Description("In place of use: a suite from `eob list`. The entry's other keys then hold for each of its problems.")]
    public string? Suite { get; init; }

    [Description("The version that the suite must have; by default any.")]
    public string? Version { get; init; }
}

internal sealed record OriginSettings
{
    [Description("The label before anything was varied.")]
    public required string Family { get; init; }

    [Description("The suite's id and version.")]
    public string? Suite { get; init; }

    [Description("The entry's value of each varied key.")]
    public IReadOnlyDictionary<string, JsonElement>? Varied { get; init; }

    public Origin ToEntry() => new(Family) { Suite = Suite, Varied = Varied };
}
