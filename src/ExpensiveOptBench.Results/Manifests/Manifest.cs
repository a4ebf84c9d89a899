using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ExpensiveOptBench.Results.Manifests;

/// <summary><c>manifest.json</c>: the resolved study, and all that is needed to read its tables without its plug-ins.</summary>
internal sealed record Manifest
{
    public const string FileName = "manifest.json";
    public const int CurrentFormat = 1;
    public const int FirstRules = 1;
    public const int CurrentRules = 2;
    public const string Optimise = "optimise";
    public const string Confined = "required", Unconfined = "off";

    public static JsonSerializerOptions Json { get; } =
        new(JsonSerializerDefaults.Web)
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            MaxDepth = 128,
        };

    public int FormatVersion { get; init; } = CurrentFormat;

    public string ToolVersion { get; init; } = typeof(Manifest).Assembly.GetName().Version!.ToString(3);

    /// <summary>Where the runs were made; several, with semicolons between, if the study moved.</summary>
    public string Platform { get; init; } =
        $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, "
            + $"{RuntimeInformation.FrameworkDescription}";

    /// <summary>
    /// Whether the built-ins made every run with <c>PortableMath</c>. The first release used each platform's own functions, so
    /// the last digits in a folder that it began cannot be made again.
    /// </summary>
    public bool PortableArithmetic { get; init; }

    /// <summary>Whether evaluations took the durations that their problems state, on virtual workers.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool SimulatedClock { get; init; }

    /// <summary>The study's <c>sandbox</c>: <c>required</c> or <c>off</c>. Null if it has no entries.</summary>
    public string? Sandbox { get; init; }

    /// <summary>The most replications that one job really has in flight.</summary>
    [JsonIgnore]
    public int RealSlots => SimulatedClock ? 1 : Optimisers.Max(entry => entry.Parallel) ?? 1;

    /// <summary><c>optimise</c> for one run in search of a plan, which has no scores; null for a comparison.</summary>
    public string? Purpose { get; init; }

    [JsonIgnore]
    public bool IsOptimisation => Purpose == Optimise;

    /// <summary>Whether an optimisation was resumed with another <c>parallel</c>, so that its search may not repeat.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool SlotsChanged { get; init; }

    public required string Name { get; init; }

    public required long Seed { get; init; }

    /// <summary>Whether reports must leave out the seed and the study file, which names the instances.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Confidential { get; init; }

    /// <summary>The seed as reports state it.</summary>
    [JsonIgnore]
    public string SeedInWords => Confidential ? "a secret seed" : FormattableString.Invariant($"seed {Seed}");

    public required int Repeats { get; init; }

    /// <summary>
    /// How runs are recommended for and assessed. A folder keeps its rules for life, so that its runs stay comparable. Under
    /// rules 1, which a manifest without this key has, problems have no <see cref="Safeguards"/>.
    /// </summary>
    public int Rules { get; init; } = FirstRules;

    public ScoringEntry Scoring { get; init; } = new(ScoringEntry.Zero, ScoringEntry.UsualTolerance);

    /// <summary>Whether the tables hold every run of <see cref="Runs"/>.</summary>
    public bool Complete { get; init; }

    /// <summary>The share of the runs that this folder holds; null for all.</summary>
    public Shard? Shard { get; init; }

    /// <summary>The study file's path, relative to the results folder, with the slashes that every platform reads.</summary>
    public string? StudyFile { get; init => field = value?.Replace('\\', '/'); }

    /// <summary>The study file's content, from which the runs can be made again.</summary>
    public JsonElement? Study { get; init; }

    /// <summary>Where the runs came from if another tool made them, in which case their values were never assessed.</summary>
    public string? ImportedFrom { get; init; }

    public required IReadOnlyList<ProblemEntry> Problems { get; init; }

    public required IReadOnlyList<PluginEntry> Optimisers { get; init; }

    public IReadOnlyList<SkippedPair> Skipped { get; init; } = [];

    public IReadOnlyList<VariantPair> Variants { get; init; } = [];

    /// <summary>
    /// In a copy of stored results: the problems that are not ranked, and are kept because others share their anchors. Else null.
    /// </summary>
    public IReadOnlyList<string>? Unranked { get; init; }

    /// <summary>The studies that it joins, in a report of several; else null.</summary>
    [JsonIgnore]
    public IReadOnlyList<PoolPart>? Parts { get; init; }

    public static bool ExistsIn(string folder) => File.Exists(Path.Combine(folder, FileName));

    public static Manifest Read(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
        {
            var cause = Directory.Exists(folder) ? $"it has no {FileName}" : "there is no such folder";
            throw new ResultsException($"{folder}: not a results folder, as {cause}. Give the folder that `eob run` wrote.");
        }

        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(path), new() { MaxDepth = Json.MaxDepth });
            var format = document.RootElement.GetProperty("formatVersion").GetInt32();
            var manifest = format <= CurrentFormat
                ? document.Deserialize<Manifest>(Json)!
                : throw new ResultsException(
                    $"{path}: format {format} is newer than this release reads ({CurrentFormat}). Update eob.");
            return manifest.Rules <= CurrentRules
                ? manifest
                : throw new ResultsException($"{path}: rules {manifest.Rules} are newer than this release knows. Update eob.");
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new ResultsException(
                $"{path}: damaged ({error.Message}). Restore it from a copy, or run the study into a new folder.",
                error);
        }
    }

    public void Write(string folder) =>
        AtomicFile.Write(Path.Combine(folder, FileName), JsonSerializer.Serialize(this, Json) + "\n");

    public ProblemEntry Problem(string label) => Problems.First(problem => problem.Label == label);

    /// <summary>The study file's path from the current folder, given where this manifest lies.</summary>
    public string StudyPathFrom(string folder) => Path.GetRelativePath(".", Path.Combine(folder, StudyFile ?? "bench.json"));

    /// <summary>This manifest, for a folder that also holds runs made under <paramref name="other"/>.</summary>
    public Manifest AlsoMadeBy(Manifest other) => this with
    {
        Platform = string.Join("; ", other.Platform.Split("; ").Union(Platform.Split("; "))),
        PortableArithmetic = PortableArithmetic && other.PortableArithmetic,
        SlotsChanged = other.SlotsChanged || (IsOptimisation && RealSlots != other.RealSlots),
    };

    public Manifest With(Func<ProblemEntry, Playoff?> playoff) =>
        this with { Problems = [.. Problems.Select(problem => problem with { Playoff = playoff(problem) })] };

    /// <summary>The study without the entries whose labels are not wanted.</summary>
    public Manifest Only(Func<string, bool> hasProblem, Func<string, bool> hasOptimiser) => this with
    {
        Problems = [.. Problems.Where(problem => hasProblem(problem.Label))],
        Optimisers = [.. Optimisers.Where(optimiser => hasOptimiser(optimiser.Label))],
        Skipped = [.. Skipped.Where(pair => hasProblem(pair.Problem) && hasOptimiser(pair.Optimiser))],
        Variants = [.. Variants.Where(pair => hasProblem(pair.Problem) && hasOptimiser(pair.Optimiser))],
    };

    /// <summary>How many runs the whole study has on a problem.</summary>
    public int RunsOn(ProblemEntry problem) =>
        Repeats * (Optimisers.Count - Skipped.Count(pair => pair.Problem == problem.Label));

    /// <summary>The runs that belong in this folder, in the tables' order.</summary>
    public IReadOnlyList<RunKey> Runs()
    {
        var skipped = Skipped.Select(pair => (pair.Problem, pair.Optimiser)).ToHashSet();
        var all =
            from problem in Problems
            from optimiser in Optimisers
            where !skipped.Contains((problem.Label, optimiser.Label))
            from repeat in Enumerable.Range(0, Repeats)
            select new RunKey(problem.Label, optimiser.Label, repeat);
        return
        [
            .. all.OrderBy(run => run.Id, StringComparer.Ordinal)
                .Where((_, n) => Shard is null || n % Shard.Count == Shard.Index),
        ];
    }
}

/// <summary>Every <paramref name="Count"/>th run, from number <paramref name="Index"/>.</summary>
internal sealed record Shard(int Index, int Count)
{
    public override string ToString() => $"{Index}/{Count}";
}

/// <summary>One of the studies in a pool, with the labels of the entrants that no earlier one has.</summary>
internal sealed record PoolPart(string Name, string ToolVersion, IReadOnlyList<string> Entrants);

/// <summary>An optimiser that cannot enter a problem.</summary>
internal sealed record SkippedPair(string Problem, string Optimiser, string Reason);

/// <summary>An optimiser that runs on a problem as a variant of its published method.</summary>
internal sealed record VariantPair(string Problem, string Optimiser, string Departure);

/// <param name="Infeasible">What a plan past a limit scores: <c>graded</c> or <c>zero</c>.</param>
/// <param name="Tolerance">The difference in score below which two entrants are tied.</param>
internal sealed record ScoringEntry(string Infeasible, double Tolerance)
{
    public const string Graded = "graded";
    public const string Zero = "zero";
    public const double UsualTolerance = 0.5;
}
