using System.Text.Json;
using System.Text.Json.Nodes;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>
/// A folder's problems from published test beds, set up again. COCO and IOHprofiler record the noise-free gap to the optimum,
/// but the tables hold noisy values, and the manifest's anchors may be the study's own.
/// </summary>
internal sealed class PublishedProblems : IDisposable
{
    private readonly Dictionary<string, IProblem> live = [];
    private readonly List<StudyDefinition> studies = [];

    public PublishedProblems(ResultsFolder results, string? studyFolder)
    {
        // A plug-in that has gone must not take the built-ins with it.
        var published = results.Manifest.Problems.Where(problem => problem is { PublishedAs: not null, Threshold: null });
        foreach (var entries in published.GroupBy(problem => problem.BuiltIn))
        {
            try
            {
                SetUp([.. entries], entries.Key ? null : StoredStudy.Locate(results, studyFolder));
            }
            catch (InputException error)
            {
                Warnings.Add(
                    $"{Export.Some([.. entries.Select(entry => entry.Label).Except(live.Keys)])} could not be set up again, so "
                    + "any noise stays in the values, and the best anchor stands for the optimum. If the study has moved, "
                    + $"give --study-folder. The cause: {Failures.OneLine(error.Message.Split('\n')[0])}");
            }
        }
    }

    public List<string> Warnings { get; } = [];

    /// <summary>The best value that a minimised, published problem declares; null for any other.</summary>
    public double? Optimum(ProblemEntry entry) =>
        entry.PublishedAs is null || entry.Sign < 0 ? null
        : live.TryGetValue(entry.Label, out var problem) ? problem.Info.Anchors?.Best
        : entry.Anchors.Provisional ? null : entry.Anchors.Best;

    /// <summary>Null unless the problem is published, is noisy, and knows its value without the noise.</summary>
    public double? NoiseFree(ProblemEntry entry, IReadOnlyList<double> x) =>
        !entry.Fidelities[0].Deterministic && live.GetValueOrDefault(entry.Label) is IExactMean problem
            && problem.Mean([.. x]) is { Error: null, Objective: var value } && double.IsFinite(value)
            ? value
            : null;

    public void Dispose() => studies.ForEach(study => study.Dispose());

    private void SetUp(List<ProblemEntry> entries, (SourceNode Root, string Path)? stored)
    {
        var content = new JsonObject
        {
            ["pluginPaths"] = JsonNode.Parse(stored?.Root.Member("pluginPaths") is { } paths
                ? JsonSerializer.Serialize(paths.Value)
                : "[]"),
            ["problems"] = JsonSerializer.SerializeToNode(
                entries.Select((entry, n) => new { Use = entry.Id, As = $"p{n}", entry.Options, entry.Instance }), Manifest.Json),
        };
        var study = new StudyDefinition(SourceNode.From(content), stored?.Path ?? "", null);
        studies.Add(study);
        study.Diagnostics.ThrowIfAny();
        foreach (var (n, entry) in entries.Index())
        {
            var setup = study.Problem($"p{n}");
            live[entry.Label] = (setup.Entry.Version, setup.Entry.PublishedAs) == (entry.Version, entry.PublishedAs)
                ? setup.Problem
                : throw new InputException($"\"{entry.Id}\" has changed since version {entry.Version} made these runs.");
        }
    }
}
