using System.Text.Json;
using System.Text.Json.Serialization;
using ExpensiveOptBench.Results.Assessments;

namespace ExpensiveOptBench.Results.Manifests;

/// <summary>One entry of a study: which plug-in, exactly, and with what input.</summary>
internal record PluginEntry
{
    [JsonPropertyOrder(-3)]
    public required string Label { get; init; }

    [JsonPropertyOrder(-2)]
    public required string Id { get; init; }

    [JsonPropertyOrder(-1)]
    public string Version { get; init; } = "";

    /// <summary>SHA-256 over the plug-in's DLL and the libraries that it brings.</summary>
    public string Hash { get; init; } = "";

    public bool BuiltIn { get; init; }

    /// <summary>Other versions that made some of the stored runs, or parts of them; null if there are none.</summary>
    public IReadOnlyList<string>? EarlierVersions { get; init; }

    /// <summary>The options as the study file gives them.</summary>
    public JsonElement? Options { get; init; }

    /// <summary>The values of the options that the study file leaves out.</summary>
    public JsonElement? Defaults { get; init; }

    /// <summary>SHA-256 of each input file, by the path that the study file gives.</summary>
    public IReadOnlyDictionary<string, string> Files { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// The same for files that the study file does not name: a program's libraries, and options' defaults, which may be
    /// <c>absent</c>. Null if there are none, and in the folders of releases up to 0.2.
    /// </summary>
    public IReadOnlyDictionary<string, string>? ImpliedFiles { get; init; }

    /// <summary>The same for other files that a command names, which its program may also write; null as above.</summary>
    public IReadOnlyDictionary<string, string>? UnlistedFiles { get; init; }

    /// <summary>By the word of the command that names each; null as for <see cref="ImpliedFiles"/>.</summary>
    public IReadOnlyDictionary<string, InstalledProgram>? Programs { get; init; }

    /// <summary>The evaluations that an optimiser's run has in flight at once; null for one.</summary>
    public int? Parallel { get; init; }

    /// <summary>The label that an optimiser's entries for several values of <see cref="Parallel"/> share; else null.</summary>
    public string? Method { get; init; }

    /// <summary>The suite or the varied entry that it comes from; null if the study file lists it by itself.</summary>
    public Origin? Origin { get; init; }

    /// <summary>Whether a value of <see cref="Files"/> is no hash, but the version of a built-in that it hands over to.</summary>
    public static bool IsBuiltInVersion(string value) => System.Version.TryParse(value, out _);

    /// <summary>This entry, for a folder that also holds the runs of <paramref name="earlier"/>.</summary>
    public PluginEntry Succeeding(PluginEntry earlier)
    {
        string[] versions = [.. EarlierVersions ?? [], .. earlier.EarlierVersions ?? [], earlier.Version];
        return this with { EarlierVersions = versions.Except([Version]).Order().ToList() is [_, ..] others ? others : null };
    }
}

/// <summary>A problem of a study, described well enough to score and show its results.</summary>
internal sealed record ProblemEntry : PluginEntry
{
    public const string Minimise = "minimise";
    public const string Maximise = "maximise";
    public const string FindThreshold = "threshold";

    public ulong Instance { get; init; }

    public required decimal Budget { get; init; }

    public string Goal { get; init; } = Minimise;

    public IReadOnlyList<VariableEntry> Variables { get; init; } = [];

    /// <summary>The top fidelity comes first.</summary>
    public IReadOnlyList<FidelityEntry> Fidelities { get; init; } = [new("high", 1)];

    public IReadOnlyList<string> Outputs { get; init; } = [];

    public IReadOnlyList<ConstraintEntry> Constraints { get; init; } = [];

    public AssessmentEntry Assessment { get; init; } = new(1, 1, 1, 0);

    public AnchorsEntry Anchors { get; init; } = new(null, null, Provisional: true);

    public ThresholdEntry? Threshold { get; init; }

    /// <summary><c>log</c> if that is the default scale of its scores; else null.</summary>
    public string? Scale { get; init; }

    /// <summary>The gap to the best value that already scores 100 on the log scale, if the problem declares it.</summary>
    public double? Resolution { get; init; }

    /// <summary>The kind of problem, if it declares one.</summary>
    public string? Group { get; init; }

    /// <summary>Its place in a published test bed, if it declares one.</summary>
    public PublishedEntry? PublishedAs { get; init; }

    /// <summary>The label of the same problem at another budget, whose estimated anchors it shares; else null.</summary>
    public string? AnchorsFrom { get; init; }

    /// <summary>Null unless every run was given evaluations from before the study.</summary>
    public HistoryEntry? History { get; init; }

    /// <summary>Null until the leading plans of the whole study have been simulated again, and where that is not done.</summary>
    public Playoff? Playoff { get; init; }

    /// <summary>The start point, in an optimisation; else null.</summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>Null until an optimisation's plan has been compared with <see cref="Start"/>.</summary>
    public StartComparison? Comparison { get; init; }

    /// <summary>Whether assessed values are means of random replications.</summary>
    [JsonIgnore]
    public bool IsNoisy => Threshold is null && !Assessment.Exact && !Fidelities[0].Deterministic;

    /// <summary>+1 where lower values are better, and -1 where higher ones are.</summary>
    [JsonIgnore]
    public int Sign => Goal == Maximise ? -1 : 1;

    /// <summary>What scores are measured against, if that was fixed before the study.</summary>
    [JsonIgnore]
    public (AnchorsEntry, string?)? Frozen => Anchors.Provisional ? null : (Anchors, Threshold?.Reference);

    /// <summary>The label of the entry on whose random numbers its anchors are estimated.</summary>
    [JsonIgnore]
    public string AnchorsLabel => AnchorsFrom ?? Label;

    /// <summary>Whether another entry of the same problem calls for the same simulations for its anchors.</summary>
    public bool EstimatesAnchorsLike(ProblemEntry other) => Threshold is null
        ? Assessment.BaselinePoints == other.Assessment.BaselinePoints
        : Assessment.Replications == other.Assessment.Replications;

    public bool MeetsConstraints(IReadOnlyList<double> outputs) =>
        Constraints.Count == 0 || Constraints.All(limit => limit.Excess(outputs[IndexOfOutput(limit.Output)]) <= 0);

    /// <summary>The baseline anchor, or else its stand-in from the problem's runs; null if they have no successes.</summary>
    public double? BaselineFrom(IEnumerable<RunRow> runs) =>
        Anchors.Baseline ?? SampleSummary.Median(runs.Select(run => run.Opening).OfType<double>());

    /// <summary>The entry as rules 1 make it.</summary>
    public ProblemEntry UnderFirstRules() => this with
    {
        Assessment = Assessment with { Safeguards = null },
        Variables = [.. Variables.Select(variable => variable with { Values = null })],
    };

    /// <summary>The repeat whose assessment serves <paramref name="repeat"/>: without noise, one serves them all.</summary>
    public int AssessmentRepeat(int repeat) => Fidelities[0].Deterministic ? 0 : repeat;

    public int IndexOfOutput(string name) => Outputs.ToList().IndexOf(name);

    /// <summary>Whether a variable matters at a point: its conditions hold, and so do those of its parents.</summary>
    public bool IsActive(int variable, IReadOnlyList<double> x) => Variables[variable].When?.All(condition =>
    {
        var (j, parent) = Variables.Index().First(other => other.Item.Name == condition.Key);
        return condition.Value.Any(setting => parent.Coordinate(setting) == x[j]) && IsActive(j, x);
    }) ?? true;

    /// <summary>A point as its user knows it: the settings of its active variables, by name.</summary>
    public Dictionary<string, object> ByName(IReadOnlyList<double> x) =>
        Variables.Zip(x, (variable, value) => (variable.Name, variable.Setting(value)))
            .Where((_, j) => IsActive(j, x))
            .ToDictionary();
}

/// <param name="Evaluations">How many earlier evaluations every run was given, free of charge.</param>
internal sealed record HistoryEntry(int Evaluations)
{
    /// <summary>Their hash stands under this key in <see cref="PluginEntry.Files"/>, so that their file may be moved.</summary>
    public const string FileKey = "the history";
}

/// <summary>An instance is null if the test bed does not have it.</summary>
internal sealed record PublishedEntry(string Suite, int Function, string Name, int? Instance = null);

internal sealed record FidelityEntry(string Name, decimal Cost, bool Deterministic = false);

/// <summary>A limit on the mean of an output. The margin is null unless the problem declares one.</summary>
internal sealed record ConstraintEntry(string Output, double Limit, double? Margin = null)
{
    /// <summary>Whether the limit is the least mean allowed, and not the greatest.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AtLeast { get; init; }

    /// <summary>How far past the limit a graded score reaches 0.</summary>
    [JsonIgnore]
    public double Reach => Margin ?? Math.Abs(Limit) / 10;

    /// <summary>How far a mean is past the limit; not above 0 if it keeps it.</summary>
    public double Excess(double mean) => AtLeast ? Limit - mean : mean - Limit;
}

/// <param name="Checkpoints">Evenly spaced shares of the budget, the last being its end.</param>
/// <param name="Replications">At each earlier checkpoint.</param>
/// <param name="FinalReplications">At the last.</param>
/// <param name="BaselinePoints">Random points simulated for a missing baseline.</param>
/// <param name="Exact">Whether the problem gives its exact mean, in place of replications.</param>
/// <param name="Safeguards">Null under rules 1.</param>
internal sealed record AssessmentEntry(
    int Checkpoints,
    int Replications,
    int FinalReplications,
    int BaselinePoints,
    bool Exact = false,
    Safeguards? Safeguards = null)
{
    /// <summary>Whether it differs from <paramref name="before"/>, if at all, only by simulating more.</summary>
    public bool Covers(AssessmentEntry before) =>
        (Checkpoints, Exact, Safeguards?.FailedShare) == (before.Checkpoints, before.Exact, before.Safeguards?.FailedShare)
        && Replications >= before.Replications
        && FinalReplications >= before.FinalReplications
        && BaselinePoints >= before.BaselinePoints
        && !(Safeguards?.MostReplications < before.Safeguards?.MostReplications)
        && !(Safeguards?.BestPlanReplications < before.Safeguards?.BestPlanReplications);
}

/// <summary>What keeps luck out of a problem's verdicts.</summary>
/// <param name="MostReplications">The cap on the replications of a final plan whose verdict is close.</param>
/// <param name="FailedShare">The greatest share of a plan's replications that may fail.</param>
/// <param name="BestPlanReplications">Those that value the best plan; null for a number that grows with the repeats.</param>
internal sealed record Safeguards(int MostReplications, double FailedShare, int? BestPlanReplications)
{
    public const double UsualFailedShare = 0.1;
}

/// <param name="Baseline">Scores 0. If null, the median of the runs' <c>opening</c> stands in.</param>
/// <param name="Best">Scores 100. If null, the value of the study's best plan stands in.</param>
/// <param name="Provisional">Whether either was estimated for this study, and not frozen beforehand.</param>
internal sealed record AnchorsEntry(double? Baseline, double? Best, bool Provisional);

/// <param name="Target">The level of the objective.</param>
/// <param name="Axes">
/// The levels of each variable, if the points to classify are all their combinations, the last variable changing fastest.
/// </param>
/// <param name="Reference">A 1 for each grid point whose mean exceeds the target, else a 0; null until estimated.</param>
internal sealed record ThresholdEntry(double Target, IReadOnlyList<IReadOnlyList<double>>? Axes, string? Reference);
