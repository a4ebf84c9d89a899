using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>The evaluations of a problem that failed for one reason. The names are keys of the JSON.</summary>
/// <param name="Problem">The problem's label.</param>
/// <param name="Cause">The first such message. Others may differ from it in their numbers.</param>
/// <param name="Optimisers">How many each entrant asked for, the most first.</param>
internal sealed record FailureCause(string Problem, string Cause, IReadOnlyList<FailureCause.Share> Optimisers)
{
    // A simulator whose every message is new must not fill the memory.
    private const int MostKindsCounted = 10_000;
    private const int MostKindsKept = 20;

    public long Count => Optimisers.Sum(share => share.Count);

    /// <summary>The commonest causes on each problem, in that order. The table is read only if something failed.</summary>
    public static List<FailureCause> AllOf(ScoredStudy study, ResultsFolder results)
    {
        var runs = study.Problems.SelectMany(problem => problem.Runs, (_, run) => run.Row)
            .Where(run => run.FailedEvaluations > 0)
            .ToDictionary(run => run.RunId);
        if (runs.Count == 0 || !results.Has(Schemas.Evaluations))
        {
            return [];
        }

        var last = runs.Keys.Max(StringComparer.Ordinal);
        var kinds = study.Problems.ToDictionary(problem => problem.Label, _ => new Dictionary<string, Kind>());
        foreach (var row in results.Evaluations().TakeWhile(row => string.CompareOrdinal(row.RunId, last) <= 0))
        {
            if (row.Error is { } error && runs.TryGetValue(row.RunId, out var run))
            {
                Tally(kinds[run.Problem], error, run.Optimiser);
            }
        }

        return
        [
            .. study.Problems.SelectMany(problem => kinds[problem.Label].Values
                .Select(kind => new FailureCause(problem.Label, kind.Example, kind.Shares()))
                .OrderByDescending(cause => cause.Count)
                .Take(MostKindsKept)),
        ];
    }

    public long CountOf(string optimiser) => Optimisers.FirstOrDefault(share => share.Optimiser == optimiser)?.Count ?? 0;

    private static void Tally(Dictionary<string, Kind> kinds, string error, string optimiser)
    {
        var key = FailureKind.Of(error);
        if (!kinds.TryGetValue(key, out var kind) && kinds.Count < MostKindsCounted)
        {
            kinds[key] = kind = new(error, []);
        }

        kind?.Counts[optimiser] = kind.Counts.GetValueOrDefault(optimiser) + 1;
    }

    public sealed record Share(string Optimiser, long Count);

    private sealed record Kind(string Example, Dictionary<string, long> Counts)
    {
        public Share[] Shares() => [.. Counts.Select(one => new Share(one.Key, one.Value)).OrderByDescending(one => one.Count)];
    }
}
