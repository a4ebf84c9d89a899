using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>A problem's anchors, as a study file states them.</summary>
/// <param name="Baseline">Scores 0.</param>
/// <param name="Best">Scores 100.</param>
/// <param name="Region">The cells of a threshold problem; else null.</param>
internal sealed record FrozenAnchors(double? Baseline, double? Best, string[]? Region);

/// <summary>The anchors that need not be worked out again, by their problems' labels.</summary>
internal sealed class KeptAnchors
{
    private readonly Dictionary<string, FrozenAnchors> known;
    private readonly string? path;

    private KeptAnchors(Dictionary<string, FrozenAnchors> known, string? path) => (this.known, this.path) = (known, path);

    /// <summary>Those that are frozen in a manifest, if one is given.</summary>
    public static KeptAnchors Of(Manifest? earlier) => new(
        (earlier?.Problems ?? []).Where(problem => !problem.Anchors.Provisional).DistinctBy(one => one.Label).ToDictionary(
            problem => problem.Label,
            problem => new FrozenAnchors(
                problem.Anchors.Baseline, problem.Anchors.Best, problem.Threshold?.Reference is { } cells ? [cells] : null)),
        path: null);

    /// <summary>Those in a file, which takes each new one at once, so that an interruption loses one search at most.</summary>
    public static KeptAnchors In(string path)
    {
        try
        {
            var text = File.Exists(path) ? File.ReadAllText(path) : "{}";
            return new(JsonSerializer.Deserialize<Dictionary<string, FrozenAnchors>>(text, Manifest.Json) ?? [], path);
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}: damaged. Delete it, and the same anchors are worked out again.", error);
        }
    }

    public FrozenAnchors? Find(string label) => known.GetValueOrDefault(label);

    public FrozenAnchors Keep(string label, FrozenAnchors anchors)
    {
        known[label] = anchors;
        if (path is not null)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            AtomicFile.Write(path, JsonSerializer.Serialize(known, Manifest.Json) + "\n");
        }

        return anchors;
    }
}
