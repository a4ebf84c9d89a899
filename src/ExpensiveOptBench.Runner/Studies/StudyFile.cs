using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Simulation;
using ExpensiveOptBench.Simulation.Input;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>A study file as it is written.</summary>
internal sealed record StudyFile
{
    public const string UsualName = "bench.json";
    public const int LargestFile = 8 << 20;
    public const int MostRuns = 1_000_000;
    public const int MostVariables = 10_000;
    public const double LargestBudget = 1e9;

    [Description("The study's name; by default the file's. Results go to results/NAME.")]
    public string? Name { get; init; }

    [Description("With optimise, one run gives a plan and no scores. `eob optimise` sets it, so a file need not.")]
    public Purpose Purpose { get; init; }

    [Description("With the names of things, fixes every random number.")]
    public long Seed { get; init; }

    [Description("With true, reports leave out the seed and this file, as in a competition's final.")]
    public bool Confidential { get; init; }

    [Description("Runs of each optimiser on each problem.")]
    [Range(1, 10_000)]
    public int Repeats { get; init; } = 5;

    [Description("The budget of problems that state none, in top-fidelity replications.")]
    [Range(0, LargestBudget, MinimumIsExclusive = true)]
    public decimal? Budget { get; init; }

    [Description("The evaluations in flight within one run; by default 1. With a list, each optimiser enters once per number.")]
    public SourceNode? Parallel { get; init; }

    [Description("On the simulated clock, evaluations take the durations that the problem states, so parallel runs repeat.")]
    public Clock Clock { get; init; }

    [Description("Plug-in DLLs, or folders above them, relative to this file.")]
    public IReadOnlyList<string> PluginPaths { get; init; } = [];

    [Description("Limits on time and memory. A run that passes one ends; the others go on.")]
    public Limits Limits { get; init; } = new();

    [Description("Whether entries are confined; by default required. With off they can do all that you can.")]
    public SandboxUse? Sandbox { get; init; }

    [Description("Folders that entries may read, such as a conda environment. The bin folder of each comes first on their PATH.")]
    public IReadOnlyList<string> Runtimes { get; init; } = [];

    [Description("Assessment settings for problems that state none.")]
    public AssessmentSettings Assessment { get; init; } = new();

    [Description("How assessed values become scores and verdicts. It can be changed after the runs.")]
    public ScoringSettings Scoring { get; init; } = new();

    [Description("The problems, each an id or an object.")]
    public IReadOnlyList<ProblemChoice> Problems { get; init; } = [];

    [Description("The optimisers, each an id or an object.")]
    public IReadOnlyList<OptimiserChoice> Optimisers { get; init; } = [];

    /// <param name="path">The file.</param>
    /// <param name="warn">
    /// Told of text that was probably misread. That is no error, since stored results may already bear it as a label.
    /// </param>
    public static SourceNode Read(string path, Action<string>? warn = null)
    {
        var file = TextFile.Decode(path, LargestFile);
        var text = file.Text;
        try
        {
            var root = SourceNode.Parse(text);
            var texts = root.Descendants().Where(node => node.Kind == JsonValueKind.String);
            if (texts.FirstOrDefault(node => file.Misreads(node.Value.GetString()!)) is { } misread)
            {
                warn?.Invoke($"{path}:{misread.Line}: {misread} {DecodedText.Complaint}");
            }

            return root;
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            var advice =
                string.IsNullOrWhiteSpace(text) ? "the file is empty. A study is { \"problems\": [...], \"optimisers\": [...] }."
                : cause.Contains("maximum configured depth")
                    ? $"nested deeper than the limit of {SourceNode.DeepestNesting} levels. Flatten it."
                : cause.Contains("escapable") ? $"not valid JSON: {cause} Write paths with / or with \\\\."
                : $"not valid JSON: {cause} Look here and on the line before for a missing comma, "
                    + "bracket or straight double quote.";
            throw new InputException($"{path}:{(error.LineNumber ?? 0) + 1}: {advice}", error);
        }
    }
}

internal sealed record Limits
{
    /// <summary>For a debugger, which may stand still for as long as it likes.</summary>
    public static Limits None { get; } = new() { SetupSeconds = double.PositiveInfinity };

    [Description("The time that an optimiser may take over one run, simulation aside.")]
    [Range(0, 1e8, MinimumIsExclusive = true)]
    public double? OptimiserSeconds { get; init; }

    [Description("The time that one replication may take.")]
    [Range(0, 1e8, MinimumIsExclusive = true)]
    public double? EvaluationSeconds { get; init; }

    [Description("The time that a plug-in may take to check its options, and a problem to load its data.")]
    [Range(0, 1e8, MinimumIsExclusive = true)]
    public double SetupSeconds { get; init; } = 600;

    [Description("How long to wait for a simulator that has begun to fail everywhere, before the study stops.")]
    [Range(0, 1e8)]
    public double OutageSeconds { get; init; }

    [Description("The memory of one worker, the programs that it starts included. By default only entries have a limit: 2048.")]
    [Range(64, 100_000_000)]
    public int? MemoryMb { get; init; }

    [Description("The processes and threads that an entry may have at once in the sandbox; by default 256.")]
    [Range(1, 100_000)]
    public int? Processes { get; init; }

    [Description("The scratch space of an entry's run in the sandbox; by default 256.")]
    [Range(1, 100_000_000)]
    public int? DiskMb { get; init; }
}

internal enum SandboxUse
{
    Required,
    Off,
}

internal enum Clock
{
    Real,
    Simulated,
}

internal enum InfeasibleScore
{
    Graded,
    Zero,
}

internal sealed record ScoringSettings
{
    [Description("Past a limit, graded lets the score fall to 0 over the limit's margin, and zero gives 0 at once. "
        + "By default graded, except in a folder under rules 1.")]
    public InfeasibleScore? Infeasible { get; init; }

    [Description("The difference in score below which two entrants are tied; by default 0.5.")]
    [Range(0, 100.0)]
    public double? Tolerance { get; init; }

    public ScoringEntry Under(int rules)
    {
        var isGraded = Infeasible is { } stated ? stated == InfeasibleScore.Graded : rules != Manifest.FirstRules;
        return new(isGraded ? ScoringEntry.Graded : ScoringEntry.Zero, Tolerance ?? ScoringEntry.UsualTolerance);
    }
}

internal sealed record AssessmentSettings
{
    [Description("Evenly spaced shares of the budget at which the recommendation is assessed; 1 is the end only.")]
    [Range(1, 1000)]
    public int? Checkpoints { get; init; }

    [Description("Replications at each checkpoint before the end, and at each grid point of an estimated threshold reference.")]
    [Range(1, 1_000_000)]
    public int? Replications { get; init; }

    [Description("Replications of the final recommendation.")]
    [Range(1, 1_000_000)]
    public int? FinalReplications { get; init; }

    [Description("The most replications of a final recommendation whose verdict is close; by default 8 times finalReplications.")]
    [Range(1, 8_000_000)]
    public int? MostReplications { get; init; }

    [Description("The greatest share of a plan's replications that may fail, by default 0.1. Above it the plan scores 0.")]
    [Range(0, 1.0)]
    public double? FailedShare { get; init; }

    [Description("Fresh replications that value the best plan; 0 for none. By default finalReplications per repeat, up to 20.")]
    [Range(0, 20_000_000)]
    public int? BestPlanReplications { get; init; }

    [Description("Random points simulated where a problem has no baseline; with 0 it comes from the runs' first evaluations.")]
    [Range(0, 1_000_000)]
    public int? BaselinePoints { get; init; }

    /// <summary>Whether it sets something that rules 1 do not have.</summary>
    public bool StatesSafeguards => (MostReplications, FailedShare, BestPlanReplications) is not (null, null, null);

    public Assessment Over(Assessment defaults) =>
        new()
        {
            Checkpoints = Checkpoints ?? defaults.Checkpoints,
            Replications = Replications ?? defaults.Replications,
            FinalReplications = FinalReplications ?? defaults.FinalReplications,
            MostReplications = MostReplications ?? defaults.MostReplications,
            FailedShare = FailedShare ?? defaults.FailedShare,
            BestPlanReplications = BestPlanReplications ?? defaults.BestPlanReplications,
            BaselinePoints = BaselinePoints ?? defaults.BaselinePoints,
        };
}
