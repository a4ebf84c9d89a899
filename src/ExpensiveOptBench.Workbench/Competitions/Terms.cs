using System.Globalization;
using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>
/// What an organiser commits to in a practice study: its repeats, limits and problems, but not its entrants. Published hashes
/// depend on this text, so it must never change.
/// </summary>
internal static class Terms
{
    public static string Of(Study practice)
    {
        var limits = practice.Definition.File.Limits;
        object?[] terms =
        [
            practice.Manifest.Repeats, limits.OptimiserSeconds, limits.EvaluationSeconds, limits.MemoryMb,
            .. practice.Manifest.Problems.Select(problem => Of(problem, HasInstances(practice, problem))),
            .. Stated(practice.Definition.File),
        ];
        return Canonical(JsonSerializer.SerializeToElement(terms));
    }

    /// <summary>The hashes of the files that its problems read but the study does not name; empty if there are none.</summary>
    public static string OfImpliedFiles(Study practice) => string.Concat(
        from problem in practice.Manifest.Problems
        where problem.ImpliedFiles is not null
        select Canonical(JsonSerializer.SerializeToElement<object[]>([problem.Label, problem.ImpliedFiles!])));

    public static bool HasInstances(Study practice, ProblemEntry problem) =>
        practice.Definition.Catalogue.Find(PluginKind.Problem, problem.Id).Class.Attribute
            is ProblemAttribute { HasInstances: true };

    // Keys that came after the first release count only where a study states them, so its hashes stay what they were.
    private static IEnumerable<object?[]> Stated(StudyFile file)
    {
        object?[][] terms =
        [
            ["infeasible", file.Scoring.Infeasible?.ToString()],
            ["tolerance", file.Scoring.Tolerance],
            ["parallel", file.Parallel?.Value],
            ["clock", file.Clock == Clock.Real ? null : file.Clock.ToString()],
            ["processes", file.Limits.Processes],
            ["diskMb", file.Limits.DiskMb],
            .. Stated("", file.Assessment),
            .. file.Problems.SelectMany(problem => Stated(problem.Label, problem.Assessment).Concat(
            [
                [problem.Label, "fidelities", problem.Fidelities?.Distinct().Order(StringComparer.Ordinal).ToList()],
                [problem.Label, "costs", problem.Costs?.Value],
                [problem.Label, "scale", problem.Scale?.ToString()],
            ])),
        ];
        return terms.Where(term => term[^1] is not null);
    }

    private static IEnumerable<object?[]> Stated(string label, AssessmentSettings assessment) =>
        [[label, "mostReplications", assessment.MostReplications], [label, "failedShare", assessment.FailedShare]];

    // A problem without instances takes its frozen anchors into the final.
    private static object?[] Of(ProblemEntry problem, bool hasInstances) =>
    [
        problem.Label, problem.Id, problem.Version, problem.BuiltIn ? null : problem.Hash, problem.Options, problem.Files,
        problem.Budget, problem.Assessment.Checkpoints, problem.Assessment.Replications, problem.Assessment.FinalReplications,
        hasInstances ? null : new object?[] { problem.Anchors.Baseline, problem.Anchors.Best, problem.Threshold?.Reference },
    ];

    // The same for any layout, order of keys or spelling of a number.
    private static string Canonical(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => $"[{string.Join(',', value.EnumerateArray().Select(Canonical))}]",
        JsonValueKind.Object => "{" + string.Join(',', value.EnumerateObject()
            .OrderBy(member => member.Name, StringComparer.Ordinal)
            .Select(member => Text(member.Name) + Canonical(member.Value))) + "}",
        JsonValueKind.String => Text(value.GetString()!),
        JsonValueKind.Number => value.GetDouble().ToString("R", CultureInfo.InvariantCulture),
        _ => value.GetRawText(),
    };

    private static string Text(string text) => FormattableString.Invariant($"{text.Length}:{text}");
}
