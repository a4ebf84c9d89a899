using System.Text.Json;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Competitions;

/// <summary>The rules as the site states them. A problem's options are left out, as they may hold paths.</summary>
internal sealed record CompetitionRules
{
    public required IReadOnlyList<ProblemTerms> Problems { get; init; }

    public required int Repeats { get; init; }

    public required int PublicInstances { get; init; }

    /// <summary>0 where the public part decides.</summary>
    public required int PrivateInstances { get; init; }

    public required int AnchorEvaluations { get; init; }

    public required int Parallel { get; init; }

    /// <summary>Those that the study states, by their keys.</summary>
    public required IReadOnlyDictionary<string, double> Limits { get; init; }

    public required ScoringEntry Scoring { get; init; }

    /// <summary>False if any entry was run with the sandbox off.</summary>
    public required bool Sandboxed { get; init; }

    /// <summary>The names of the folders that any entry was offered, without their paths.</summary>
    public required IReadOnlyList<string> Runtimes { get; init; }

    /// <param name="record">The competition.</param>
    /// <param name="results">Those of every part, the public baselines' first.</param>
    public static CompetitionRules Of(CompetitionRecord record, IReadOnlyList<Manifest> results)
    {
        var study = results[0];
        return new()
        {
            Problems =
            [
                .. study.Problems.Select(problem => new ProblemTerms(
                    record.Parts[0].PracticeLabelOf(problem.Label),
                    $"{problem.Id} {problem.Version}",
                    problem.Variables.Count,
                    problem.Budget,
                    [.. problem.Fidelities.Select(fidelity => fidelity.Name)],
                    problem.Scale ?? ScoreScale.Linear)).DistinctBy(terms => terms.Name),
            ],
            Repeats = study.Repeats,
            PublicInstances = record.PublicInstances ?? 1,
            PrivateInstances = record.PrivateInstances ?? 0,
            AnchorEvaluations = record.AnchorEvaluations,
            Parallel = study.Optimisers[0].Parallel ?? 1,
            Limits = Stated(study, "limits").SelectMany(limits => Members(limits))
                .Where(limit => limit.Value.ValueKind == JsonValueKind.Number)
                .ToDictionary(limit => limit.Name, limit => limit.Value.GetDouble()),
            Scoring = study.Scoring,
            Sandboxed = results.All(one => one.Sandbox != Manifest.Unconfined),
            Runtimes =
            [
                .. results.SelectMany(one => Stated(one, "runtimes")).Where(list => list.ValueKind == JsonValueKind.Array)
                    .SelectMany(list => list.EnumerateArray(), (_, path) => $"{path}".TrimEnd('/', '\\').Split('/', '\\')[^1])
                    .Distinct(),
            ],
        };
    }

    private static IEnumerable<JsonElement> Stated(Manifest results, string key) =>
        from member in Members(results.Study)
        where member.Name.Equals(key, StringComparison.OrdinalIgnoreCase)
        select member.Value;

    private static List<JsonProperty> Members(JsonElement? value) =>
        value is { ValueKind: JsonValueKind.Object } holder ? [.. holder.EnumerateObject()] : [];
}

internal sealed record ProblemTerms(
    string Name, string Plugin, int Variables, decimal Budget, IReadOnlyList<string> Fidelities, string Scale);
