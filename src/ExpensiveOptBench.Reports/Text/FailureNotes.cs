using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>The notes on what failed and why: evaluations in a search, replications of an assessment, and whole runs.</summary>
internal static class FailureNotes
{
    private const int CausesShown = 3;
    private const int EntrantsShown = 5;

    /// <summary>Those on failed simulations.</summary>
    public static IEnumerable<string> OfSimulations(ScoredStudy study)
    {
        var causes = study.FailureCauses.ToLookup(cause => cause.Problem);
        return !study.Overview.IsCrowded ? study.Problems.SelectMany(one => InSearches(one).Concat(Replications(one))) :
        [
            .. study.Digest("failed evaluations", study.Problems.SelectMany(InSearches)),
            .. study.Digest("failed assessments", study.Problems.SelectMany(Replications)),
        ];

        IEnumerable<string> InSearches(ScoredProblem problem) => Evaluations(problem, causes[problem.Label]);
    }

    /// <summary>One for each entrant and problem, or in a crowded study one for each entrant.</summary>
    public static IEnumerable<string> OfRuns(ScoredStudy study) =>
        from problem in study.Problems
        from cell in problem.Cells
        where cell.Failed > 0
        group (problem.Label, Cell: cell) by (cell.Optimiser, study.Overview.IsCrowded ? null : problem) into same
        let runs = same.SelectMany(one => one.Cell.Runs).ToList()
        let causes = runs.Where(run => run.Failed).Select(run => CauseOf(run.Row)).Distinct().ToList()
        select $"{same.Key.Optimiser} on {study.Name(same.Select(one => one.Label))} failed in {runs.Count(run => run.Failed)} "
            + $"of {Count(runs.Count, "run")}: {string.Join(" Also: ", causes.Take(CausesShown))}"
            + (causes.Count > CausesShown ? $" runs.parquet has {Count(causes.Count - CausesShown, "more cause")}." : "");

    public static string Whose(IReadOnlyList<FailureCause.Share> shares) =>
        string.Join(", ", shares.Take(EntrantsShown).Select(share => $"{share.Optimiser} {share.Count}"))
        + (shares.Count > EntrantsShown ? $", others {shares.Skip(EntrantsShown).Sum(share => share.Count)}" : "");

    private static IEnumerable<string> Evaluations(ScoredProblem problem, IEnumerable<FailureCause> commonest)
    {
        FailureCause.Share[] shares =
        [
            .. problem.Cells.Select(
                cell => new FailureCause.Share(cell.Optimiser, cell.Runs.Sum(run => run.Row.FailedEvaluations)))
                .Where(share => share.Count > 0)
                .OrderByDescending(share => share.Count),
        ];
        if (shares.Length == 0)
        {
            yield break;
        }

        var failed = shares.Sum(share => share.Count);
        var shown = commonest.Take(CausesShown).ToList();
        var causes = shown.Select(cause => $" {Count(cause.Count, "time")} ({Whose(cause.Optimisers)}): {Cause(cause.Cause)}");
        var rest = failed - shown.Sum(cause => cause.Count);
        yield return $"{failed} of {problem.Runs.Sum(run => run.Row.Evaluations)} evaluations of {problem.Label} failed, "
            + "and were charged."
            + (shown.Count == 0 ? $" Whose: {Whose(shares)}. The causes were in evaluations.parquet, which this folder lacks."
                : string.Concat(causes) + (rest > 0 ? $" The causes of the other {rest} are in evaluations.parquet." : ""));
    }

    // A plan whose every replication failed has failed its run, which has a note of its own.
    private static IEnumerable<string> Replications(ScoredProblem problem) =>
        from cell in problem.Cells
        let plans = cell.Runs.Select(run => run.Plan).Where(plan => plan.Estimate is { Failed: > 0, Value: not null }).ToList()
        where plans.Count > 0
        let worst = plans.MaxBy(plan => plan.Estimate.FailedShare)!.Estimate
        select $"{cell.Optimiser} on {problem.Label}: assessment replications of its plan failed in {plans.Count} of "
            + $"{Count(cell.Runs.Count, "run")}, {(plans.Count > 1 ? "at worst " : "")}{worst.Failed} of "
            + $"{worst.Failed + worst.Replications}. {Consequence(problem.Entry, cell)}"
            + (worst.Cause is { } cause ? $" The commonest cause: {Cause(cause)}" : "");

    private static string Consequence(ProblemEntry problem, Cell cell) =>
        problem.Assessment.Safeguards is null ? "Under rules 1 they are left out of the mean, and cost no score."
        : cell.Unreliable == 0 ? "A failed replication counts as a score of 0."
        : $"Over {Percent(problem.FailedShare())} failed in {Count(cell.Unreliable, "run")}, where the plan scores 0.";

    private static string CauseOf(RunRow run) => Cause(string.IsNullOrWhiteSpace(run.Error) ? run.Status : run.Error);
}
