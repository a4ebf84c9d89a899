using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using static System.FormattableString;

namespace ExpensiveOptBench.Results.Pooling;

/// <summary>Finds what keeps the runs of two studies from being ranked together.</summary>
/// <param name="one">What messages call the first study.</param>
/// <param name="other">And the second.</param>
internal sealed class Comparability(string one, string other)
{
    private const int MostNamed = 8;

    /// <summary>The differences as one text; null if there are none.</summary>
    public string? Between(Manifest first, Manifest second) => Differences(first, second).OfType<string>().ToList() switch
    {
        [] => null,
        { Count: > MostNamed } many => $"{string.Join("; ", many.Take(MostNamed))}; and {many.Count - MostNamed} more",
        var few => string.Join("; ", few),
    };

    private static string Clock(Manifest study) => study.SimulatedClock ? "simulated" : "real";

    private static string Anchors(ProblemEntry problem) =>
        problem.Anchors.Provisional ? "provisional" : Invariant($"{problem.Anchors.Baseline} and {problem.Anchors.Best}");

    private IEnumerable<string?> Differences(Manifest a, Manifest b)
    {
        if (a.ImportedFrom is null != b.ImportedFrom is null)
        {
            return [$"the runs of {(a.ImportedFrom is null ? other : one)} were imported, and so never assessed"];
        }

        return
        [
            Unequal("the seed is", a.Seed, b.Seed),
            Unequal("the repeats are", a.Repeats, b.Repeats),
            Unequal("the rules of assessment are", a.Rules, b.Rules),
            Unequal("the clock is", Clock(a), Clock(b)),
            Unequal("the scoring of infeasible plans is", a.Scoring.Infeasible, b.Scoring.Infeasible),
            Unequal("the scoring's tolerance is", a.Scoring.Tolerance, b.Scoring.Tolerance),
            .. StudyDifference.Namesakes(a.Problems, b.Problems).SelectMany(pair => Problems(pair.Before, pair.Now)),
            .. StudyDifference.Namesakes(a.Optimisers, b.Optimisers).SelectMany(pair => Optimisers(pair.Before, pair.Now)),
        ];
    }

    private IEnumerable<string?> Problems(ProblemEntry a, ProblemEntry b)
    {
        var name = $"problem \"{a.Label}\"";
        var (x, y) = (a.Assessment, b.Assessment);
        var evened = b with { Budget = a.Budget, Assessment = x, Instance = a.Instance };
        List<string?> definition = [.. Entries(name, a, evened), Unequal($"the instance of {name} is", a.Instance, b.Instance)];
        return
        [
            .. definition,
            Unequal($"the budget of {name} is", a.Budget, b.Budget),
            Unequal($"the checkpoints of {name} are", x.Checkpoints, y.Checkpoints),
            Unequal($"the replications of {name} are", x.Replications, y.Replications),
            Unequal($"the finalReplications of {name} are", x.FinalReplications, y.FinalReplications),
            a.Anchors.Provisional ? Unequal($"the baselinePoints of {name} are", x.BaselinePoints, y.BaselinePoints) : null,
            Unequal($"the failedShare of {name} is", x.Safeguards?.FailedShare, y.Safeguards?.FailedShare),
            x.FinalReplications == y.FinalReplications
                ? Unequal($"the mostReplications of {name} are", x.Safeguards?.MostReplications, y.Safeguards?.MostReplications)
                : null,
            Unequal($"the scale of {name} is", a.Scale ?? "linear", b.Scale ?? "linear"),

            // Another problem has other anchors as a matter of course.
            a.Frozen == b.Frozen || definition.Exists(difference => difference is not null) ? null
                : Unequal($"the anchors of {name} are", Anchors(a), Anchors(b)) ?? $"{name} has another region in {other}",
        ];
    }

    private IEnumerable<string?> Optimisers(PluginEntry a, PluginEntry b) =>
    [
        .. Entries($"optimiser \"{a.Label}\"", a, b),
        Unequal($"\"parallel\" of optimiser \"{a.Label}\" is", a.Parallel ?? 1, b.Parallel ?? 1),
    ];

    private IEnumerable<string?> Entries(string name, PluginEntry a, PluginEntry b) =>
        Unequal($"{name} is", $"{a.Id} {a.Version}", $"{b.Id} {b.Version}") is { } plugin ? [plugin]
        : !StudyDifference.IsSameChoice(a, b) ? [$"the options of {name} are {Options(a)} in {one} and {Options(b)} in {other}"]
        : StudyDifference.Between(a, b).Select(difference => $"from {one} to {other}, {name} {difference}");

    private static string Options(PluginEntry entry) =>
        entry.Options is not { } options ? "the defaults"
        : JsonSerializer.Serialize(options) is { Length: > 120 } text ? text[..120] + "..."
        : JsonSerializer.Serialize(options);

    private string? Unequal<T>(string subject, T a, T b) =>
        a is null || b is null || a.Equals(b) ? null : Invariant($"{subject} {a} in {one} and {b} in {other}");
}
