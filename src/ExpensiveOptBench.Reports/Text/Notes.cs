using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Statistics;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>What a reader must know before trusting the tables.</summary>
internal static class Notes
{
    private const int AmpleRepeats = 20;
    private const int MostEntrantsNamed = 5;

    // COCO's own number.
    private const int AmpleInstances = 15;

    public static IEnumerable<string> Of(ScoredStudy study) => [.. Caveats(study), .. FailureNotes.OfRuns(study)];

    /// <summary>All notes but those on failed runs.</summary>
    public static IEnumerable<string> Caveats(ScoredStudy study) =>
    [
        .. Provenance(study),
        .. Repeats(study),
        .. SweepNotes.OnIntervals(study),
        .. Anchors(study),
        .. Absentees(study),
        .. study.Digest("skipped entrants", Skipped(study), most: study.Manifest.Optimisers.Count),
        .. study.Digest("variants", Variants(study), most: study.Manifest.Optimisers.Count),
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

        if (manifest.Parts is { } parts)
        {
            yield return $"Pooled results: {string.Join("; ", parts.Select(Contribution))}. They share their random numbers, "
                + "but their times may be those of different machines.";
            foreach (var part in parts.Where(part => part.ToolVersion != parts[0].ToolVersion && part.Entrants.Count > 0))
            {
                var versions = manifest.Optimisers.Where(entry => entry.BuiltIn && part.Entrants.Contains(entry.Label))
                    .Select(entry => entry.Version).Distinct().Order().ToList();
                yield return $"\"{part.Name}\" was made by eob {part.ToolVersion}, not {parts[0].ToolVersion}."
                    + (versions.Count == 0 ? "" : $" Its built-in optimisers are of version {List(versions)}, and other versions "
                        + "of them may score otherwise.");
            }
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

        foreach (var note in study.Digest("histories", Histories(manifest)))
        {
            yield return note;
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

    private static IEnumerable<string> Histories(Manifest manifest) =>
        from problem in manifest.Problems
        where problem.History is not null
        select $"Every run on {problem.Label} began with {Count(problem.History!.Evaluations, "earlier evaluation")} "
            + "as its history, free of charge. Its scores cannot be compared with those of runs that began with none.";

    private static IEnumerable<string> Skipped(ScoredStudy study) => study.Manifest.Skipped
        .GroupBy(pair => (pair.Optimiser, pair.Reason), pair => pair.Problem)
        .GroupBy(problems => (problems.Key.Reason, All: List(problems)))
        .Select(same => $"Skipped {List(same.Select(problems => problems.Key.Optimiser))} on {study.Name(same.First())}: "
            + Sentence(same.Key.Reason));

    private static IEnumerable<string> Variants(ScoredStudy study) => study.Manifest.Variants
        .GroupBy(pair => (pair.Optimiser, pair.Departure), pair => pair.Problem)
        .Select(same => $"{same.Key.Optimiser} ran on {study.Name(same)} as a variant of its published method: "
            + Sentence(same.Key.Departure));

    private static string Contribution(PoolPart part) => $"\"{part.Name}\" gives " + part.Entrants.Count switch
    {
        0 => "no other entrant",
        <= MostEntrantsNamed => List(part.Entrants),
        var many => Count(many, "entrant"),
    };

    private static List<string> Restarted(ScoredStudy study) =>
    [
        .. from problem in study.Problems
           from cell in problem.Cells
           let restarted = cell.Runs.Count(run => run.Row.Restarts > 0)
           where restarted > 0
           group (Problem: problem.Label, Restarted: restarted, cell.Runs.Count) by cell.Optimiser into cells
           select $"{cells.Key} on {study.Name(cells.Select(one => one.Problem))} in {cells.Sum(one => one.Restarted)} of "
               + Count(cells.Sum(one => one.Count), "run"),
    ];

    private static IEnumerable<string> Repeats(ScoredStudy study)
    {
        var comparisons = study.Leaderboards.SelectMany(board => board.Comparisons).ToList();
        var instances = study.Leaderboards.Count > 0 ? study.Leaderboards[0].Instances?.Count : null;
        var block = instances is null ? "repeat" : "instance";
        if (comparisons.Count > 0 && comparisons.TrueForAll(pair => pair.Blocks is null))
        {
            yield return "Too few repeats to tell entrants apart: the tests need at least 2 that both have finished, so all are "
                + "shown as tied.";
        }
        else if (comparisons.Exists(pair => pair is { Blocks.MayBeCoincidence: true, P: < 1 }))
        {
            yield return $"Too few {block}s to tell some entrants apart: where the difference is the same in every {block}, the "
                + $"tests need at least {SampleMean.EnoughWithoutSpread}.";
        }

        // Over many instances, a rare bad run has as many more chances to happen.
        var runs = study.Manifest.Repeats * (instances ?? 1);
        if (study.Leaderboards.Count > 0 && runs is > 1 and < AmpleRepeats && instances is null or < AmpleInstances)
        {
            yield return $"With {instances ?? runs} {block}s, a rare bad run may not have happened yet, and intervals and tests "
                + $"cannot allow for it. Use {(instances is null ? AmpleRepeats : AmpleInstances)} or more for a result that "
                + "you publish.";
        }
    }

    private static IEnumerable<string> Anchors(ScoredStudy study) =>
    [
        .. Provisional(study),
        .. study.Digest("problems that rank no one", Unranked(study)),
        .. study.Digest("noisy scores", Noisy(study)),
    ];

    private static IEnumerable<string> Provisional(ScoredStudy study)
    {
        string[] provisional = [.. study.Problems.Where(p => p.Ranks && p.Scale.Provisional).Select(problem => problem.Label)];
        if (provisional.Length > 0)
        {
            yield return $"Scores on {study.Name(provisional)} are provisional: the anchors were estimated for this study, so "
                + "they may move when runs are added.";
        }
    }

    private static IEnumerable<string> Unranked(ScoredStudy study) =>
        from problem in study.Problems
        where !problem.Ranks && problem.Cells.Count > 0
        let cause = problem.Scale.Baseline is null ? "it has no baseline"
            : problem.Scale.Best is null ? "no plan is sound enough to set its best value"
            : "its best value is no better than its baseline"
        select $"{problem.Label} ranks no one, as {cause}. It is left out of the overall score.";

    private static IEnumerable<string> Noisy(ScoredStudy study) =>
        from problem in study.Problems
        where problem.Ranks && problem.Scale.Noise > problem.Scale.HalfSpan / 2
        select $"On {problem.Label}, a run's assessed value has a standard error of {Number(problem.Scale.Noise, 2)}, "
            + "over a quarter of the distance between the anchors, so scores are largely noise. Raise finalReplications.";

    private static IEnumerable<string> Absentees(ScoredStudy study)
    {
        if (study.Leaderboards is not [var overall, _, ..])
        {
            yield break;
        }

        var absent = study.Ranked.Except(overall.Standings.Select(standing => standing.Optimiser));
        yield return overall.Problems.Count == study.Problems.Count(problem => problem.Ranks)
            ? $"Without an overall score, as they did not enter every problem: {List(absent)}. Further leaderboards rank them."
            : "No optimiser entered every problem, so each set of problems has its own leaderboard.";
    }
}
