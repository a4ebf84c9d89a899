using ExpensiveOptBench.Results;
using static ExpensiveOptBench.Reports.Wording;

namespace ExpensiveOptBench.Reports;

/// <summary>What a reader must know before trusting the tables.</summary>
internal static class Notes
{
    private const int CausesShown = 3;
    private const int CauseLength = 600;

    public static IEnumerable<string> Of(ScoredStudy study) => [.. Caveats(study), .. study.Problems.SelectMany(Failures)];

    /// <summary>All notes but those on failed runs.</summary>
    public static IEnumerable<string> Caveats(ScoredStudy study) =>
    [
        .. Provenance(study),
        .. TooFewRepeats(study),
        .. Anchors(study),
        .. Absentees(study),
        .. study.Manifest.Skipped
            .GroupBy(pair => (pair.Optimiser, pair.Reason), pair => pair.Problem)
            .Select(group => $"Skipped {group.Key.Optimiser} on {List(group)}: {Sentence(group.Key.Reason)}"),
        .. study.Problems.SelectMany(BrokenLimits),
        .. study.Problems.SelectMany(FailedEvaluations),
    ];

    public static IEnumerable<string> Provenance(ScoredStudy study)
    {
        var manifest = study.Manifest;
        if (!study.Assessed)
        {
            yield return $"Not assessed: these runs were imported from {manifest.ImportedFrom}. Their values are the best "
                + "that each observed, which flatters luck on a noisy problem.";
        }
        else if (!manifest.Complete)
        {
            yield return $"Unfinished: {study.RunCount} of {Count(manifest.Runs().Count, "run")} so far. "
                + "Run the study into the same folder to finish it.";
        }

        if (manifest.Shard is { } shard)
        {
            yield return $"This is shard {shard}, only a part of the study. `eob merge` joins the shards.";
        }
    }

    private static IEnumerable<string> TooFewRepeats(ScoredStudy study)
    {
        var single = study.Problems.Select(problem => problem.Leaderboard).OfType<Leaderboard>().Except(study.Leaderboards);
        foreach (var board in study.Leaderboards.Where(board => board.HasTooFewRepeats))
        {
            var where = board.Problems.Count == study.Problems.Count ? "" : $" on {List(board.Problems)}";
            yield return $"Too few repeats to tell {board.Standings.Count} entrants apart{where}: the tests need at least "
                + $"{board.RepeatsNeeded} to reach 5%, however large the differences, so all are shown as tied.";
        }

        foreach (var group in single.Where(board => board.HasTooFewRepeats).GroupBy(board => board.RepeatsNeeded))
        {
            var problems = List(group.Select(board => board.Problems[0]));
            yield return $"Too few repeats to tell entrants apart on one problem alone ({problems}): "
                + $"the tests need at least {group.Key} to reach 5%.";
        }
    }

    private static IEnumerable<string> Anchors(ScoredStudy study)
    {
        string[] provisional = [.. study.Problems.Where(p => p.Ranks && p.Scale.Provisional).Select(problem => problem.Label)];
        if (provisional.Length > 0)
        {
            yield return $"Scores on {List(provisional)} are provisional: the anchors were estimated for this study, so they may "
                + "move when runs are added.";
        }

        foreach (var problem in study.Problems.Where(problem => !problem.Ranks && problem.Cells.Count > 0))
        {
            var cause = problem.Scale.Baseline is null ? "it has no baseline" : "its best value is no better than its baseline";
            yield return $"{problem.Label} ranks no one, as {cause}. It is left out of the overall score.";
        }
    }

    private static IEnumerable<string> Absentees(ScoredStudy study)
    {
        if (study.Leaderboards is not [var overall, _, ..])
        {
            yield break;
        }

        var absent = study.Leaderboards.SelectMany(board => board.Standings, (_, standing) => standing.Optimiser)
            .Except(overall.Standings.Select(standing => standing.Optimiser));
        yield return overall.Problems.Count == study.Problems.Count(problem => problem.Ranks)
            ? $"Without an overall score, as they did not enter every problem: {List(absent)}. Further leaderboards rank them."
            : "No optimiser entered every problem, so each set of problems has its own leaderboard.";
    }

    private static IEnumerable<string> BrokenLimits(ScoredProblem problem) =>
        from cell in problem.Cells
        from constraint in problem.Entry.Constraints
        let output = problem.Entry.IndexOfOutput(constraint.Output)
        let means = cell.Runs
            .Where(run => run.Row.Feasible == false && run.Final?.Outputs.Count > output)
            .Select(run => run.Final!.Outputs[output])
            .Where(mean => mean > constraint.Limit)
            .ToList()
        where means.Count > 0
        select $"{cell.Optimiser} on {problem.Label} scores 0 in {means.Count} of {Count(cell.Runs.Count, "run")}, as its plan "
            + $"is infeasible: the mean of {constraint.Output} is {Range(means)}, over the limit of {Number(constraint.Limit)}.";

    private static IEnumerable<string> FailedEvaluations(ScoredProblem problem)
    {
        RunRow[] runs = [.. problem.Runs.Select(run => run.Row)];
        if (runs.Sum(run => run.FailedEvaluations) is > 0 and var failed)
        {
            yield return $"{failed} of {runs.Sum(run => run.Evaluations)} evaluations of {problem.Label} failed. "
                + "They were charged, and the column \"error\" of evaluations.parquet has the causes.";
        }
    }

    private static IEnumerable<string> Failures(ScoredProblem problem) =>
        from cell in problem.Cells
        where cell.Failed > 0
        let causes = cell.Runs.Where(run => run.Failed).Select(run => Cause(run.Row)).Distinct().ToList()
        select $"{cell.Optimiser} on {problem.Label} failed in {cell.Failed} of {Count(cell.Runs.Count, "run")}: "
            + string.Join(" Also: ", causes.Take(CausesShown))
            + (causes.Count > CausesShown ? $" runs.parquet has {Count(causes.Count - CausesShown, "more cause")}." : "");

    // A program's last output ends the text, and matters as much as its start.
    private static string Cause(RunRow run)
    {
        var text = string.IsNullOrWhiteSpace(run.Error) ? run.Status : run.Error;
        return Sentence(text.Length <= CauseLength ? text : $"{text[..(CauseLength / 2)]} ... {text[^(CauseLength / 2)..]}");
    }

    private static string Sentence(string text) => text.TrimEnd() is [.., '.' or '?' or '!'] whole ? whole : text.TrimEnd() + ".";

    private static string Range(List<double> values) =>
        string.Join(" to ", new[] { Number(values.Min()), Number(values.Max()) }.Distinct());
}
