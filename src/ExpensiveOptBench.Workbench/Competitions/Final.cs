using System.Text.Json;
using System.Text.Json.Nodes;
using ExpensiveOptBench.Results.Competitions;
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
    private readonly long seed;

    // The copies of a problem that has no instances are one problem, so the first one's anchors serve them all.
    private readonly Dictionary<string, string> firstCopies = [];

    /// <param name="practice">The published study.</param>
    /// <param name="secret">Its secret.</param>
    /// <param name="part">The part of a standing competition; null for the one-off final.</param>
    public Final(Study practice, Secret secret, Part? part = null)
    {
        (this.practice, this.secret) = (practice, secret);
        seed = part?.Instances is null ? secret.Seed : secret.SeedOf(part);
        root = JsonNode.Parse(JsonSerializer.Serialize(practice.Definition.Root.Value), AnyCase)!.AsObject();
        (root["name"], root["seed"], root["confidential"]) = ($"{practice.Name}-{part?.Name ?? "final"}", seed, true);
        root["problems"] = new JsonArray(
            [.. practice.Manifest.Problems.SelectMany((problem, n) => Hide(problem, Problems[n]!, part)).ToList()]);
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
    /// <param name="kept">Those of this same final that are known already. It takes the others.</param>
    /// <param name="workers">How many simulations go on at once.</param>
    /// <param name="report">Told of progress.</param>
    public void FreezeAnchors(KeptAnchors kept, int workers, Action<string> report)
    {
        using var bare = Resolve();
        foreach (var (n, problem) in bare.Manifest.Problems.Index().Where(one => one.Item.Anchors.Provisional))
        {
            // Entries that are written out were searched one by one in finals that must still be reproduced.
            var leader = problem.Origin is null ? problem.Label : problem.AnchorsLabel;
            var searched = bare.Manifest.Problem(firstCopies.GetValueOrDefault(leader, leader));
            void Tell(string text) => report($"Anchors of {searched.Label}. {text}");
            var anchors = kept.Find(problem.Label)
                ?? kept.Keep(problem.Label, kept.Find(searched.Label) ?? Search(bare, searched, workers, Tell));
            Problems[n]!["anchors"] = JsonSerializer.SerializeToNode(anchors, Manifest.Json);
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
    public Study Resolve() => new(SourceNode.From(root), practice.Definition.Path, practice.Definition.Catalogue.BuiltInFolder);

    /// <summary>The same with one team's entry in place of the baselines.</summary>
    public Study Resolve(string team, string entry) => EntryStudy.Alone(SourceNode.From(root), practice, team, entry);

    public string ToJson() => JsonSerializer.Serialize(root, Manifest.Json) + "\n";

    private static JsonObject Member(JsonObject holder, string key) =>
        holder[key] as JsonObject ?? (holder[key] = new JsonObject(AnyCase)).AsObject();

    // A problem without instances is entered as often as the others, with new noise, so that all weigh alike in the score.
    private IEnumerable<JsonObject> Hide(ProblemEntry problem, JsonNode written, Part? part)
    {
        foreach (var place in Enumerable.Range(1, part?.Instances ?? 1))
        {
            var entry = (written as JsonObject)?.DeepClone().AsObject() ?? new(AnyCase) { ["use"] = problem.Id };
            if (Terms.HasInstances(practice, problem))
            {
                var label = AtFirstBudget(problem).Label;
                entry["instance"] = part?.Instances is null ? secret.InstanceOf(label) : secret.InstanceOf(label, part, place);
                entry.Remove("anchors");
                entry.Remove("history");
            }
            else if (part?.Instances is not null)
            {
                firstCopies[part.LabelOf(problem.Label, place)] = part.LabelOf(problem.Label, 1);
            }

            if (part is not null)
            {
                // With frozen anchors a play-off changes no score, and each submission would hold its own.
                Member(entry, "assessment")["bestPlanReplications"] = 0;
            }

            if (part?.Instances is not null)
            {
                entry["as"] = part.LabelOf(problem.Label, place);
                Member(entry, "origin")["family"] = problem.Origin?.Family ?? problem.Label;
                Member(Member(entry, "origin"), "varied")["instance"] = place;
            }

            yield return entry;
        }
    }

    // A sweep over budgets must stay one problem. Entries that are written out keep the instances of published commitments.
    private ProblemEntry AtFirstBudget(ProblemEntry problem) => problem.Origin?.Varied?.ContainsKey("budget") != true
        ? problem
        : practice.Manifest.Problems.First(other => other.Origin?.Family == problem.Origin.Family
            && other.Instance == problem.Instance && StudyDifference.IsSameChoice(other, problem));

    private FrozenAnchors Search(Study bare, ProblemEntry problem, int workers, Action<string> report)
    {
        using var probe = ProblemProbe.InStudy(bare.Definition.Root, bare.Definition.Path, problem.Label);

        // These shares give the defaults of `eob anchors` at its default effort.
        var share = problem.Threshold is null ? 30 : 300;
        var replications = Math.Max(problem.Assessment.Replications, secret.AnchorEvaluations / share);
        var settings = new AnchorSettings(new Seeds(seed, problem.Label, 0), secret.AnchorEvaluations, workers);
        var found = AnchorSearch.Find(probe, settings with { Replications = replications }, report);
        return new(found.Baseline, found.Best, found.Region is { } cells ? [ProblemDescription.Cells(cells)] : null);
    }
}
