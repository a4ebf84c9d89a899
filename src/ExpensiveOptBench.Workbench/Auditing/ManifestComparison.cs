using System.Text.Json;
using System.Text.Json.Nodes;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Workbench.Auditing;

/// <summary>Compares a stored manifest, key by key, with one that has been made again.</summary>
/// <param name="says">Introduces the value that was made again, as in "its study gives".</param>
internal sealed class ManifestComparison(string says)
{
    private const int LongestValue = 70;

    /// <summary>Whether anchors may differ by what <see cref="LastDigits"/> explain, as those of version 0.1 do.</summary>
    public bool AllowsRounding { get; init; }

    /// <summary>All that a study fixes before it runs, which leaves out estimated anchors.</summary>
    public IEnumerable<string> OfStudy(Manifest stored, Manifest made) =>
        OfProblems(stored, made)
            .Concat(OfEntries("optimiser", stored.Optimisers, made.Optimisers))
            .Concat(Of("", new { Skipped = Pairs(stored) }, new { Skipped = Pairs(made) }))
            .Concat(stored.Rules == Manifest.FirstRules ? [] : Of("", Variants(stored), Variants(made)));

    /// <summary>The seed, the repeats, the scoring and the problems, but not who entered.</summary>
    public IEnumerable<string> OfProblems(Manifest stored, Manifest made) =>
        Of("", new { stored.Seed, stored.Repeats, stored.Scoring }, new { made.Seed, made.Repeats, made.Scoring })
            .Concat(Of("", new { stored.Purpose }, new { made.Purpose }))
            .Concat(OfEntries("problem", Fixed(stored), Fixed(made)));

    public IEnumerable<string> OfAnchors(ProblemEntry stored, ProblemEntry made) =>
        Of($"problem \"{stored.Label}\": ", new { stored.Anchors, stored.Threshold }, new { made.Anchors, made.Threshold });

    public IEnumerable<string> OfPlayoff(ProblemEntry stored, ProblemEntry made) =>
        Of($"problem \"{stored.Label}\": ", new { stored.Playoff }, new { made.Playoff });

    public IEnumerable<string> OfStart(ProblemEntry stored, ProblemEntry made) =>
        Of($"problem \"{stored.Label}\": ", new { stored.Comparison }, new { made.Comparison });

    /// <param name="subject">What is compared, for messages.</param>
    /// <param name="stored">Anything that can be written as JSON.</param>
    /// <param name="made">Its counterpart.</param>
    public IEnumerable<string> Of(string subject, object stored, object made) =>
        from one in Differences("", Json(stored), Json(made))
        where !(AllowsRounding && one.Path.StartsWith(".anchors.", StringComparison.Ordinal) && AreClose(one.Stored, one.Made))
        let place = subject + one.Path.TrimStart('.')
        select $"{Manifest.FileName}: {place} is {Show(one.Stored)}, but {says} {Show(one.Made)}.";

    private static bool AreClose(JsonNode? stored, JsonNode? made) =>
        (stored?.GetValueKind(), made?.GetValueKind()) is (JsonValueKind.Number, JsonValueKind.Number)
        && LastDigits.Explain((double)stored!, (double)made!);

    private static JsonNode? Json(object value) => JsonSerializer.SerializeToNode(value, Manifest.Json);

    private static IEnumerable<string> Pairs(Manifest manifest) =>
        manifest.Skipped.Select(pair => $"{pair.Optimiser} on {pair.Problem}");

    private static object Variants(Manifest manifest) =>
        new { Variants = manifest.Variants.Select(pair => $"{pair.Optimiser} on {pair.Problem}") };

    private static IEnumerable<ProblemEntry> Fixed(Manifest manifest) =>
        manifest.With(_ => null).Problems.Select(problem => WithoutEstimates(problem) with { Comparison = null });

    private static ProblemEntry WithoutEstimates(ProblemEntry entry) => entry switch
    {
        { Anchors.Provisional: false } => entry,
        { Threshold: null } => entry with { Anchors = entry.Anchors with { Baseline = null } },
        _ => entry with { Anchors = new(null, null, Provisional: true), Threshold = entry.Threshold with { Reference = null } },
    };

    // A built-in's bytes change with every release, and a release may add options. Its version says whether its results change.
    private static PluginEntry Comparable(PluginEntry entry) =>
        (entry.BuiltIn ? entry with { Hash = "", Defaults = null } : entry) with
        {
            EarlierVersions = null,
            Programs = null,
            UnlistedFiles = null,
            Files = entry.Files.Where(file => !PluginEntry.IsBuiltInVersion(file.Value)).ToDictionary(),
        };

    // A later release may have a later built-in, and may hash files of a built-in's options that an earlier one did not.
    private static PluginEntry AsItWouldHaveBeenStored(PluginEntry before, PluginEntry now) => now with
    {
        Version = StudyDifference.IsUpgrade(before, now) ? before.Version : now.Version,
        Files = now.Files.Where(file => before.Hash == now.Hash || before.Files.ContainsKey(file.Key)).ToDictionary(),
        ImpliedFiles = before.ImpliedFiles?.ToDictionary(
            file => file.Key, file => now.ImpliedFiles?.GetValueOrDefault(file.Key) ?? file.Value),
    };

    private static IEnumerable<(
        string Path, JsonNode? Stored, JsonNode? Made)> Differences(string path, JsonNode? stored, JsonNode? made) =>
        (stored, made) switch
        {
            (JsonObject left, JsonObject right) => left.Select(member => member.Key).Union(right.Select(member => member.Key))
                .SelectMany(key => Differences($"{path}.{key}", left[key], right[key])),
            (JsonArray left, JsonArray right) when left.Count == right.Count =>
                left.SelectMany((item, n) => Differences($"{path}[{n}]", item, right[n])),
            _ => JsonNode.DeepEquals(stored, made) ? [] : [(path, stored, made)],
        };

    private static string Show(JsonNode? node) => (node?.ToJsonString() ?? "absent") switch
    {
        { Length: > LongestValue } text => text[..LongestValue] + "...",
        var text => text,
    };

    private IEnumerable<string> OfEntries(string kind, IEnumerable<PluginEntry> stored, IEnumerable<PluginEntry> made) =>
        Of($"the list of {kind}s", stored.Select(entry => entry.Label), made.Select(entry => entry.Label)).Concat(
            from before in stored
            join now in made on before.Label equals now.Label
            let same = AsItWouldHaveBeenStored(before, now)
            from difference in Of($"{kind} \"{before.Label}\": ", Comparable(before), Comparable(same))
                .Concat(StudyDifference.RebuiltPrograms(before, now)
                    .Select(name => $"{Manifest.FileName}: {kind} \"{before.Label}\" runs {name}, which has changed."))
            select difference);
}
