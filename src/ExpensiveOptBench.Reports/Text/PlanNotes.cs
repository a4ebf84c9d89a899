using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>The notes on final plans: those near or past a limit, and best plans that luck may flatter.</summary>
internal static class PlanNotes
{
    public static IEnumerable<string> Of(ScoredStudy study) =>
        [.. OfProblems(study), .. BestPlans(study), .. study.Digest("missing best plans", MissingPlans(study))];

    // In a crowded study they go by kind, so that a rare kind is not lost among a common one.
    private static IEnumerable<string> OfProblems(ScoredStudy study)
    {
        (string Topic, Func<ScoredProblem, IEnumerable<string>> Notes)[] kinds =
        [
            ("plans near or past a limit", Limits),
            ("limits without a margin", problem => Cliffs(study, problem)),
            ("infeasible plans that score best", Gains),
            ("failures in play-offs", PlayoffFailures),
        ];
        return study.Overview.IsCrowded
            ? kinds.SelectMany(kind => study.Digest(kind.Topic, study.Problems.SelectMany(kind.Notes)))
            : study.Problems.SelectMany(problem => kinds.SelectMany(kind => kind.Notes(problem)));
    }

    private static IEnumerable<string> Limits(ScoredProblem problem) =>
        from cell in problem.Cells
        from verdict in new[] { Feasibility.Infeasible, Feasibility.TooClose }
        let runs = cell.Runs.Where(run => run.Plan.Verdict == verdict && run.Plan.Limits.Count > 0).ToList()
        where runs.Count > 0
        select $"{cell.Optimiser} on {problem.Label} {Outcome(runs, cell, verdict)}: {Worst(runs, verdict)}.";

    private static string Outcome(List<ScoredRun> runs, Cell cell, Feasibility verdict)
    {
        var share = $"{runs.Count} of {Count(cell.Runs.Count, "run")}";
        var scores = new[] { Score(runs.Min(run => run.Score)), Score(runs.Max(run => run.Score)) }.Distinct();
        return verdict == Feasibility.TooClose ? $"has a plan that is too close to call in {share}"
            : runs.TrueForAll(run => run.Score == 0) ? $"scores 0 in {share}, as its plan is infeasible"
            : cell.Score is null ? $"has an infeasible plan in {share}"
            : $"scores only {string.Join(" to ", scores)} in {share}, as its plan is infeasible";
    }

    private static string Worst(List<ScoredRun> runs, Feasibility verdict)
    {
        var worst = runs.SelectMany(run => run.Plan.Limits)
            .Where(limit => limit.Verdict == verdict)
            .GroupBy(limit => (limit.Output, limit.Limit, limit.AtLeast))
            .Select(same => PlanText.Describe(same.MaxBy(limit => limit.Excess)!));
        return (runs.Count > 1 ? "at worst " : "") + string.Join("; ", worst);
    }

    private static IEnumerable<string> Cliffs(ScoredStudy study, ScoredProblem problem) =>
        from constraint in problem.Entry.Constraints
        where study.Manifest.Scoring.Infeasible == ScoringEntry.Graded && constraint is { Margin: null, Limit: 0 }
        where problem.Runs.SelectMany(run => run.Plan.Limits)
            .Any(limit => limit.Output == constraint.Output && constraint.Excess(limit.Mean) > 0)
        select $"The limit on {constraint.Output} in {problem.Label} is 0 and has no margin, so a plan that is "
            + $"{(constraint.AtLeast ? "under" : "over")} it at all scores 0. Give the constraint a margin to grade such plans.";

    private static IEnumerable<string> Gains(ScoredProblem problem)
    {
        var best = problem.Runs.Where(run => run.Plan.Verdict != Feasibility.Infeasible).Max(run => run.Score);
        if (best > 0 && problem.Runs.Any(run => run.Score > best))
        {
            yield return $"On {problem.Label}, an infeasible plan outscores every plan that keeps the limits. If that should "
                + "not be, give the constraint a narrower margin, or set \"scoring\": { \"infeasible\": \"zero\" }.";
        }
    }

    private static IEnumerable<string> PlayoffFailures(ScoredProblem problem)
    {
        if (problem.Entry.Playoff is { Unreliable: > 0, Cause: { } cause } playoff)
        {
            yield return $"In the play-off for the best plan of {problem.Label}, {playoff.Unreliable} of "
                + $"{Count(playoff.Plans, "plan")} failed too often: {Cause(cause)} If the simulator was at fault, run the study "
                + "again with --retry-failed.";
        }
    }

    private static IEnumerable<string> BestPlans(ScoredStudy study)
    {
        var unconfirmed = study.Problems.Where(problem => study.Assessed && problem.BestPlan is { Confirmed: false });
        foreach (var same in unconfirmed.GroupBy(problem => Playoff.Replications(study.Whole, problem.Entry) > 0))
        {
            var wayOut = same.Key && study.Whole is { Complete: true, Shard: null }
                ? " Run the study into this folder to value it on fresh replications."
                : "";
            yield return $"On {study.Name(same.Select(problem => problem.Label))}, the best plan was chosen and valued on the "
                + $"same replications, so luck flatters its value, and a provisional best anchor with it.{wayOut}";
        }
    }

    private static IEnumerable<string> MissingPlans(ScoredStudy study)
    {
        foreach (var problem in study.Problems.Where(problem => problem is { BestPlan: null, Entry.Threshold: null }))
        {
            if (problem.Entry.Playoff is { Plans: > 0 and var plans })
            {
                yield return $"{problem.Label} has no best plan, as none of the leading {plans} held up in the play-off."
                    + (problem.Entry.Anchors.Best is null
                        ? " Its best anchor is its best assessed value, which luck flatters."
                        : "");
            }
            else if (problem.Runs.Any(run => run.Row.Value is not null && run.Final?.X.Count > 0))
            {
                yield return $"{problem.Label} has no best plan, as none kept its limits and failed seldom enough.";
            }
        }
    }
}
