using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Statistics;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>What a reader must know before trusting the tables.</summary>
internal static class Notes
{
    private const int AmpleRepeats = 20;

    public static IEnumerable<string> Of(ScoredStudy study) => [.. Caveats(study), .. FailureNotes.OfRuns(study)];

    /// <summary>All notes but those on failed runs.</summary>
    public static IEnumerable<string> Caveats(ScoredStudy study) =>
    [
        .. Provenance(study),
        .. Repeats(study),
        .. Anchors(study),
        .. Absentees(study),
        .. study.Manifest.Skipped
            .GroupBy(pair => (pair.Optimiser, pair.Reason), pair => pair.Problem)
            .GroupBy(problems => (problems.Key.Reason, Problems: List(problems)), problems => problems.Key.Optimiser)
            .Select(same => $"Skipped {List(same)} on {same.Key.Problems}: {Sentence(same.Key.Reason)}"),
        .. study.Manifest.Variants
            .GroupBy(pair => (pair.Optimiser, pair.Departure), pair => pair.Problem)
            .Select(same => $"{same.Key.Optimiser} ran on {List(same)} as a variant of its published method: "
                + Sentence(same.Key.Departure)),
        .. PlanNotes.Of(study),
        .. FailureNotes.OfSimulations(study),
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

        if (study.View.IsSubset)
        {
            yield return $"This is a subset of the study's {Count(study.Whole.Optimisers.Count, "optimiser")} and "
                + $"{Count(study.Whole.Problems.Count, "problem")}. Ranks and tests are among those shown; anchors and best "
                + "plans are those of the whole study.";
        }

        if (study.Assessed && manifest.Rules == Manifest.FirstRules)
        {
            yield return "This folder keeps rules 1, and so its scores: an entrant that stated no recommendation got its best "
                + "observation, close verdicts were not assessed further, and failed replications cost nothing.";
        }

        foreach (var same in manifest.Optimisers.Where(entry => entry.EarlierVersions is not null)
            .GroupBy(entry => (entry.Version, Earlier: List(entry.EarlierVersions!)), entry => entry.Label))
        {
            yield return $"{List(same)} {(same.Count() > 1 ? "are" : "is")} now version {same.Key.Version}, but runs that were "
                + $"stored before are those of {same.Key.Earlier}.";
        }

        foreach (var problem in manifest.Problems.Where(problem => problem.History is not null))
        {
            yield return $"Every run on {problem.Label} began with {Count(problem.History!.Evaluations, "earlier evaluation")} "
                + "as its history, free of charge. Its scores cannot be compared with those of runs that began with none.";
        }

        if (Restarted(study) is [_, ..] cells)
        {
            yield return $"Restarted: {string.Join("; ", cells)}. The optimiser did not ask for the stored points again, so a "
                + "new one went on with them as its history. An unbroken run may have ended elsewhere.";
        }

        if (manifest.Shard is { } shard)
        {
            yield return $"This is shard {shard}, only a part of the study. `eob merge` joins the shards.";
        }
    }

    private static List<string> Restarted(ScoredStudy study) =>
    [
        .. from problem in study.Problems
           from cell in problem.Cells
           let restarted = cell.Runs.Count(run => run.Row.Restarts > 0)
           where restarted > 0
           group (Problem: problem.Label, Restarted: restarted, cell.Runs.Count) by cell.Optimiser into cells
           select $"{cells.Key} on {List(cells.Select(one => one.Problem))} in {cells.Sum(one => one.Restarted)} of "
               + Count(cells.Sum(one => one.Count), "run"),
    ];

    private static IEnumerable<string> Repeats(ScoredStudy study)
    {
        var comparisons = study.Leaderboards.SelectMany(board => board.Comparisons).ToList();
        if (comparisons.Count > 0 && comparisons.TrueForAll(pair => pair.Blocks is null))
        {
            yield return "Too few repeats to tell entrants apart: the tests need at least 2 that both have finished, so all are "
                + "shown as tied.";
        }
        else if (comparisons.Exists(pair => pair is { Blocks.MayBeCoincidence: true, P: < 1 }))
        {
            yield return "Too few repeats to tell some entrants apart: where the difference is the same in every repeat, the "
                + $"tests need at least {SampleMean.EnoughWithoutSpread}.";
        }

        if (study.Leaderboards.Count > 0 && study.Manifest.Repeats is > 1 and < AmpleRepeats and var repeats)
        {
            yield return $"With {repeats} repeats, a rare bad run may not have happened yet, and intervals and tests cannot "
                + $"allow for it. Use {AmpleRepeats} or more for a result that you publish.";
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
            var cause = problem.Scale.Baseline is null ? "it has no baseline"
                : problem.Scale.Best is null ? "no plan is sound enough to set its best value"
                : "its best value is no better than its baseline";
            yield return $"{problem.Label} ranks no one, as {cause}. It is left out of the overall score.";
        }

        foreach (var problem in study.Problems.Where(one => one.Ranks && one.Scale.Noise > one.Scale.HalfSpan / 2))
        {
            yield return $"On {problem.Label}, a run's assessed value has a standard error of {Number(problem.Scale.Noise, 2)}, "
                + "over a quarter of the distance between the anchors, so scores are largely noise. Raise finalReplications.";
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
}
