using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Pooling;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>Puts a study on the terms of stored results: their seed, repeats, budgets, assessment and scoring.</summary>
internal sealed class StoredTerms(StudyDefinition study, StoredRivals rivals)
{
    private const int MostLabelsNamed = 15;

    private readonly Manifest stored = rivals.Manifest;

    /// <summary>A study that names no problems gets those of the stored one.</summary>
    public static SourceNode WithProblems(SourceNode root, Manifest stored)
    {
        if (root.Kind != JsonValueKind.Object || root.Stated("problems") is not null || stored.Study is not { } content)
        {
            return root;
        }

        var ranked = stored.Problems.Select(problem => problem.Label).Except(stored.Unranked ?? []).ToHashSet<string?>();
        var entries = (SourceNode.Of(content).Member("problems")?.Children ?? []).Select(EntryNode.InFull)
            .Where(entry => ranked.Contains(EntryNode.Label(entry))).Select(entry => entry.Without("anchors"));
        return root.With("problems", SourceNode.ListOf([.. entries], line: 0));
    }

    /// <summary>Whatever the study states otherwise becomes a warning in its diagnostics.</summary>
    /// <exception cref="InputException">The study has errors, or a problem that the stored results lack.</exception>
    public SourceNode Apply()
    {
        var known = stored.Problems.ToDictionary(problem => problem.Label);
        foreach (var choice in study.File.Problems.Where(one => !known.ContainsKey(one.Label)).DistinctBy(one => one.Source.Line))
        {
            study.Diagnostics.Add(
                choice.Source,
                $"{rivals.Name} has no problem \"{choice.Label}\".{Diagnostics.Suggest(choice.Label, known.Keys)} Its labels are "
                    + $"{string.Join(", ", known.Keys.Take(MostLabelsNamed))}{(known.Count > MostLabelsNamed ? ", ..." : ".")} "
                    + "Use those, or run this problem without --against.");
        }

        study.Diagnostics.ThrowIfAny();
        var terms = Node(new
        {
            stored.Seed,
            stored.Repeats,
            stored.Scoring,
            Clock = stored.SimulatedClock ? "simulated" : "real",
        });
        var root = Take(study.Root, terms).Without("budget").Without("assessment");
        List<SourceNode> entries = [.. study.File.Problems.Select(choice => Entry(choice, known[choice.Label]))];
        return root.With("problems", root.Stated("problems") is { } list ? SourceNode.ListOf(entries, list.Line) : null);
    }

    private static SourceNode Node(object value) => SourceNode.Of(JsonSerializer.SerializeToElement(value, Manifest.Json));

    private static bool AreSame(SourceNode one, SourceNode other) => one.Kind == JsonValueKind.String
        ? string.Equals(EntryNode.Text(one), EntryNode.Text(other), StringComparison.OrdinalIgnoreCase)
        : JsonElement.DeepEquals(one.Value, other.Value);

    private SourceNode Entry(ProblemChoice choice, ProblemEntry problem)
    {
        var (entry, assessment) = (EntryNode.InFull(choice.Source), problem.Assessment);
        var terms = Node(new
        {
            problem.Budget,
            Scale = problem.Scale ?? "linear",
            Assessment = new
            {
                assessment.Checkpoints,
                assessment.Replications,
                assessment.FinalReplications,
                assessment.BaselinePoints,
                assessment.Safeguards?.MostReplications,
                assessment.Safeguards?.FailedShare,
                assessment.Safeguards?.BestPlanReplications,
            },
        });
        WarnOfDifferences(study.Root, entry.Stated("budget") is null ? terms : terms.Without("budget"));
        if (entry.Stated("anchors") is { } stated)
        {
            study.Diagnostics.Warn(stated, $"the anchors of {rivals.Name} are used in place of these.");
        }

        var region = problem.Threshold?.Reference is { } cells ? new[] { cells } : null;
        var anchors = problem.Anchors is (var baseline, var best, false) ? Node(new { baseline, best, region }) : null;
        return Take(entry, terms).Without("anchors").With("anchors", anchors);
    }

    private SourceNode Take(SourceNode own, SourceNode terms)
    {
        WarnOfDifferences(own, terms);
        return terms.Children.Aggregate(own, (taken, term) => taken.With(term.Key, SourceNode.Of(term.Value, own.Line)));
    }

    private void WarnOfDifferences(SourceNode own, SourceNode terms)
    {
        foreach (var term in terms.Children)
        {
            if (own.Stated(term.Key) is not { } stated)
            {
                continue;
            }

            if (term.Kind == JsonValueKind.Object)
            {
                WarnOfDifferences(stated, term);
            }
            else if (!AreSame(stated, term))
            {
                study.Diagnostics.Warn(stated, $"\"{term.Key}\" is {term} in {rivals.Name}, which is used in place of {stated}.");
            }
        }
    }
}
