using ExpensiveOptBench.Results.Manifests;
using static System.FormattableString;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>
/// What sets runs apart from others under the same function number and dimension. The readers pool those unless their
/// algorithms have different names.
/// </summary>
internal sealed record IohSeries(string Name, string Folder);

/// <summary>What the runs of one index have in common, besides their optimiser.</summary>
internal sealed record IohFunction(string Suite, int Id, string Name, bool Maximised, IohSeries? Series = null);

/// <summary>Where a problem's runs go among IOHprofiler's functions and instances.</summary>
internal sealed record IohPlace(IohFunction Function, int Instance, bool Negated)
{
    // Above the numbers of COCO's and IOHprofiler's own functions, and within the 16 bits that IOHinspector allows.
    private const int UnpublishedFrom = 20_000;

    /// <summary>By label, for all but the threshold problems.</summary>
    public static Dictionary<string, IohPlace> Of(Manifest manifest)
    {
        var problems = manifest.Problems.Index().Where(one => one.Item.Threshold is null).ToList();
        List<ProblemEntry> published = [.. problems.Select(one => one.Item).Where(problem => problem.PublishedAs is not null)];
        var offset = published.Count == 0 ? 0 : Math.Max(UnpublishedFrom, published.Max(one => one.PublishedAs!.Function));
        var mixesGoals = problems.DistinctBy(one => one.Item.Sign).Count() > 1;
        var series = SeriesOf(published);
        return problems.ToDictionary(one => one.Item.Label, one =>
        {
            var (problem, negated) = (one.Item, mixesGoals && one.Item.Sign < 0);
            var (maximised, note) = (problem.Sign < 0 && !negated, negated ? " (negated)" : "");
            return problem.PublishedAs is { } name
                ? new IohPlace(
                    new(name.Suite, name.Function, name.Name + note, maximised, series[problem.Label]),
                    name.Instance ?? 0,
                    negated)
                : new(new(manifest.Name, offset + one.Index + 1, problem.Label + note, maximised), 1, negated);
        });
    }

    private static Dictionary<string, IohSeries?> SeriesOf(List<ProblemEntry> published)
    {
        static (string, int, int) Scenario(ProblemEntry problem) =>
            (problem.PublishedAs!.Suite, problem.PublishedAs.Function, problem.Variables.Count);
        var clashingSuites = published.Select(problem => problem.PublishedAs!).GroupBy(name => name.Function, name => name.Suite)
            .Where(suites => suites.Distinct().Count() > 1).SelectMany(suites => suites).ToHashSet();
        var budgets = published.ToLookup(Scenario, problem => problem.Budget);
        HashSet<((string, int, int), decimal, ulong)> taken = [];
        Dictionary<string, IohSeries> byName = [];
        Dictionary<string, IohSeries?> byLabel = [];
        foreach (var problem in published)
        {
            var (suite, instance) = (problem.PublishedAs!.Suite, (ulong?)problem.PublishedAs.Instance ?? problem.Instance);
            string?[] parts =
            [
                clashingSuites.Contains(suite) ? suite : null,
                budgets[Scenario(problem)].Distinct().Count() > 1 ? Invariant($"budget {(double)problem.Budget}") : null,
                taken.Add((Scenario(problem), problem.Budget, instance)) ? null : problem.Label,
            ];
            var name = string.Join(' ', parts.OfType<string>());
            if (name.Length > 0)
            {
                byName.TryAdd(name, new(name, $"{Export.Plain(name)}_{byName.Count + 1}"));
            }

            byLabel[problem.Label] = byName.GetValueOrDefault(name);
        }

        return byLabel;
    }
}
