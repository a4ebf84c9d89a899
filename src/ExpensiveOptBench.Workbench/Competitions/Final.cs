using System.Text.Json;
using System.Text.Json.Nodes;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>
/// A competition's final, as an ordinary study: the practice study with a secret seed, hidden instances and frozen anchors.
/// </summary>
internal sealed class Final
{
    private static readonly JsonNodeOptions AnyCase = new() { PropertyNameCaseInsensitive = true };

    private readonly Study practice;
    private readonly Secret secret;
    private readonly JsonObject root;

    public Final(Study practice, Secret secret)
    {
        (this.practice, this.secret) = (practice, secret);
        root = JsonNode.Parse(JsonSerializer.Serialize(practice.Definition.Root.Value), AnyCase)!.AsObject();
        root["name"] = $"{practice.Name}-final";
        root["seed"] = secret.Seed;
        foreach (var (n, problem) in practice.Manifest.Problems.Index())
        {
            var entry = Problems[n] as JsonObject ?? (Problems[n] = new JsonObject(AnyCase) { ["use"] = problem.Id }).AsObject();
            if (Terms.HasInstances(practice, problem))
            {
                entry["instance"] = secret.InstanceOf(AtFirstBudget(problem).Label);
                entry.Remove("anchors");
                entry.Remove("history");
            }
        }
    }

    private JsonArray Problems => root["problems"]!.AsArray();

    /// <summary>What an organiser should know before committing to a practice study.</summary>
    public static IEnumerable<string> Weaknesses(Study practice) =>
        from problem in practice.Manifest.Problems
        let isHidden = Terms.HasInstances(practice, problem)
        where !isHidden || problem.History is not null
        select isHidden
            ? $"\"{problem.Label}\" has a history, which says nothing of a hidden instance. The final is run without it."
            : $"\"{problem.Label}\" has no hidden instances. Only its noise will be new, so its optimum can be memorised.";

    /// <summary>Gives frozen anchors to each problem that has none, so that no entrant can move another's score.</summary>
    /// <param name="earlier">A manifest of this same final, whose anchors are kept; null to work them all out.</param>
    /// <param name="workers">How many simulations go on at once.</param>
    /// <param name="report">Told of progress.</param>
    public void FreezeAnchors(Manifest? earlier, int workers, Action<string> report)
    {
        using var bare = Resolve();
        Dictionary<string, (AnchorsEntry, string?)> found = [];
        foreach (var (n, problem) in bare.Manifest.Problems.Index().Where(one => one.Item.Anchors.Provisional))
        {
            var known = earlier?.Problems.FirstOrDefault(other => other.Label == problem.Label && !other.Anchors.Provisional);

            // Entries that are written out were searched one by one in finals that must still be reproduced.
            var searched = problem.Origin is null ? problem : bare.Manifest.Problem(problem.AnchorsLabel);
            var (anchors, region) = found[problem.Label] =
                known is not null ? (known.Anchors, known.Threshold?.Reference)
                : found.TryGetValue(searched.Label, out var shared) ? shared
                : Search(bare, searched, workers, text => report($"Anchors of {searched.Label}. {text}"));
            Problems[n]!["anchors"] = JsonSerializer.SerializeToNode(
                new { anchors.Baseline, anchors.Best, Region = region is null ? null : new[] { region } }, Manifest.Json);
        }
    }

    /// <summary>Adds the entries that the practice study does not name already, and returns the labels of all.</summary>
    public List<string> Enter(string entries)
    {
        var entrants = Entrants.In(entries, practice);
        var path = Path.GetRelativePath(practice.Definition.Folder, entries).Replace('\\', '/');
        root["pluginPaths"] = JsonSerializer.SerializeToNode(practice.Definition.File.PluginPaths.Union([path]));
        var named = practice.Manifest.Optimisers.Select(entry => entry.Id);
        foreach (var (id, label) in entrants.ExceptBy(named, entrant => entrant.Id))
        {
            root["optimisers"]!.AsArray().Add(new JsonObject { ["use"] = id, ["as"] = label });
        }

        return entrants.ConvertAll(entrant => entrant.Label);
    }

    /// <summary>Checks it as a study file at the practice study's place.</summary>
    public Study Resolve() =>
        new(
            SourceNode.From(root),
            practice.Definition.Path,
            practice.Definition.Catalogue.BuiltInFolder);

    public string ToJson() => JsonSerializer.Serialize(root, Manifest.Json) + "\n";

    // A sweep over budgets must stay one problem. Entries that are written out keep the instances of published commitments.
    private ProblemEntry AtFirstBudget(ProblemEntry problem) => problem.Origin?.Varied?.ContainsKey("budget") != true
        ? problem
        : practice.Manifest.Problems.First(other => other.Origin?.Family == problem.Origin.Family
            && other.Instance == problem.Instance && StudyDifference.IsSameChoice(other, problem));

    private (AnchorsEntry, string? Region) Search(Study bare, ProblemEntry problem, int workers, Action<string> report)
    {
        using var probe = ProblemProbe.InStudy(bare.Definition.Root, bare.Definition.Path, problem.Label);

        // These shares give the defaults of `eob anchors` at its default effort.
        var share = problem.Threshold is null ? 30 : 300;
        var replications = Math.Max(problem.Assessment.Replications, secret.AnchorEvaluations / share);
        var settings = new AnchorSettings(new Seeds(secret.Seed, problem.Label, 0), secret.AnchorEvaluations, workers);
        var found = AnchorSearch.Find(probe, settings with { Replications = replications }, report);
        var region = found.Region is { } cells ? ProblemDescription.Cells(cells) : null;
        return (new(found.Baseline, found.Best, Provisional: false), region);
    }
}
