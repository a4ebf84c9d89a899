using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>What the text formats say: leaderboards, scores by group, each problem's values and best plan, and notes.</summary>
internal static class Summary
{
    public static Document Of(ScoredStudy study) => new(
        study.Manifest.Name,
        Subtitle(study),
        [
            .. study.Leaderboards.SelectMany(board => Tables(study, board)),
            .. study.Overview.Breakdowns.Where(breakdown => breakdown.IsShown).Select(BreakdownText.Table),
            .. ElapsedText.Table(study, study.Overview.Singles) is { } elapsed ? [elapsed] : Array.Empty<TextTable>(),
            .. study.Overview.Singles.Where(problem => problem.Cells.Count > 0).Select(problem => Table(study, problem)),
            .. study.Overview.Singles.Select(PlanText.Table).OfType<TextTable>(),
        ],
        [.. Notes.Of(study), .. SweepNotes.OnOmissions(study)]);

    public static string Subtitle(ScoredStudy study) =>
        $"{Count(study.Manifest.Optimisers.Count, "optimiser")}, {Count(study.Problems.Count, "problem")}, "
        + $"{Count(study.Manifest.Repeats, "repeat")}, "
        + (study.Assessed ? study.Manifest.SeedInWords : "imported and not assessed")
        + (study.Manifest.Complete ? "" : ", unfinished");

    public static TextTable Table(ScoredStudy study, Leaderboard board) => TextTable.Of(
        Title(study, board),
        $"Score: 0 is a typical random point, 100 the best known{LogRemark(study, board)}.",
        board.Standings,
        (new("Rank"), Rank),
        (Column.Optimiser, standing => standing.Optimiser),
        (new("Score"), standing => Score(standing.Score)),
        (new("95% interval"), Interval),
        (new("Behind leader"), Gap),
        (new("Area"), standing => Score(standing.Area)),
        (new("Mean rank"), standing => Fixed(standing.MeanRank, 2)),
        (new("Won-tied-lost"), standing => Record(board, standing)),
        (new("Could rank"), standing => RankRange(board, standing)),
        (new("Failed"), standing => UnlessZero(board.CellsOf(standing.Optimiser).Sum(cell => cell.Failed))),
        (new("Marks", Numeric: false), standing => Marks(standing.UsedCheapModel, standing.IsVariant))) with
    {
        Remarks =
            [$"An = marks a tie with some entrant: no test tells them apart, or they differ by under {Number(board.Tolerance)}."],
        KeyColumns = KeyColumnsIn(study),
    };

    public static TextTable Table(ScoredStudy study, ScoredProblem problem) => TextTable.Of(
        problem.Label,
        Caption(study, problem),
        problem.Cells,
        (new("Rank"), cell => Rank(problem.StandingOf(cell))),
        (Column.Optimiser, cell => cell.Optimiser),
        (new("Score"), cell => Score(cell.Score)),
        (new("95% interval"), cell => Interval(problem.StandingOf(cell))),
        (new("Mean"), cell => Value(cell.Mean, problem)),
        (new("Median"), cell => Value(cell.Median, problem)),
        (new("Best observed"), cell => Value(cell.BestObserved, problem)),
        (new("Overhead"), cell => Duration(cell.OptimiserSeconds)),
        (new("Runs"), cell => problem.Cells.All(c => c.Runs.Count == study.Manifest.Repeats) ? null : $"{cell.Runs.Count}"),
        (new("Infeasible"), cell => UnlessZero(cell.Infeasible)),
        (new("Too close"), cell => UnlessZero(cell.TooClose)),
        (new("Unreliable"), cell => UnlessZero(cell.Unreliable)),
        (new("Failed"), cell => UnlessZero(cell.Failed)),
        (new("Top-only rank"), cell => Rank(problem.Leaderboard?.WithoutCheapModels?.StandingOf(cell.Optimiser))),
        (new("Marks", Numeric: false), cell => Marks(cell.UsedCheapModel, cell.Departure is not null))) with
    {
        Remarks = [.. Remarks(problem)],
        KeyColumns = KeyColumnsIn(study),
    };

    // A sweep's entrants may be many, with long labels, so its rankings may be divided after the rank and the label.
    private static int KeyColumnsIn(ScoredStudy study) => study.Overview.Breakdowns.Count > 0 ? 2 : 0;

    private static IEnumerable<TextTable> Tables(ScoredStudy study, Leaderboard board) =>
        board.WithoutCheapModels is { } others ? [Table(study, board), Table(study, others)] : [Table(study, board)];

    private static string Title(ScoredStudy study, Leaderboard board) =>
        (board.Problems.Count == study.Problems.Count ? "Leaderboard" : $"Leaderboard on {study.Name(board.Problems)}")
        + (board.IsWithoutCheapModels ? ", without cheap models" : "");

    private static string LogRemark(ScoredStudy study, Leaderboard board) =>
        board.Scored.Where(problem => problem.Scale.IsLog).Select(problem => problem.Label).ToList() is not [_, ..] logs ? ""
        : logs.Count == board.Scored.Count ? ", on the log scale"
        : $", on the log scale for {study.Name(logs)}";

    private static string Caption(ScoredStudy study, ScoredProblem problem)
    {
        var (entry, scale) = (problem.Entry, problem.Scale);
        var goal = entry.Goal switch
        {
            ProblemEntry.FindThreshold => $"Share misclassified at the target {Number(entry.Threshold?.Target)}",
            ProblemEntry.Maximise => "Maximise",
            _ => "Minimise",
        };
        var anchors = scale is { Baseline: not null, Best: not null }
            ? $" Baseline {Value(scale.Baseline, problem)}, best {Value(scale.Best, problem)}"
                + (scale.Provisional ? " (provisional)." : ".")
            : "";
        return $"{goal}, budget {Number((double)entry.Budget, 15)}.{anchors}{(study.Assessed ? "" : " Not assessed.")}";
    }

    private static IEnumerable<string> Remarks(ScoredProblem problem)
    {
        if (problem.Scale.Resolution is { } floor)
        {
            yield return $"Scores are on the log scale, down to a gap of {Number(floor, 3)}.";
        }

        if (problem.Cells.Any(cell => cell.UsedCheapModel))
        {
            var prices = problem.Entry.Fidelities.Skip(1).Select(one => $"{one.Name} at {Number((double)one.Cost, 15)}");
            yield return $"Cheap models: {List(prices)}.";
        }
    }

    // Ties do not chain, so an entrant may be tied with one of another rank. A bare number is a place that is certain.
    private static string? Rank(Standing? standing) =>
        standing is null ? null : $"{(standing.TiedWith.Count > 0 ? "=" : "")}{standing.Rank}";

    private static string? Gap(Standing? standing) =>
        standing?.GapLow is null ? null : $"{Score(standing.GapLow)} to {Score(standing.GapHigh)}";

    private static string? Marks(bool usedCheapModel, bool isVariant) => (usedCheapModel, isVariant) switch
    {
        (true, true) => "cheap model, variant",
        (true, false) => "cheap model",
        (false, true) => "variant",
        _ => null,
    };

    private static string? Interval(Standing? standing) =>
        standing?.Low is null ? null : $"{Score(standing.Low)} to {Score(standing.High)}";

    private static string? Record(Leaderboard board, Standing standing)
    {
        var (rivals, won, tied) = (board.Standings.Count - 1, standing.Beats.Count, standing.TiedWith.Count);
        return rivals == 0 ? null : $"{won}-{tied}-{rivals - won - tied}";
    }

    private static string? RankRange(Leaderboard board, Standing standing) =>
        board.Standings.All(other => other.TiedWith.Count == 0) ? null
        : standing.TiedWith.Count == 0 ? $"{standing.BestRank}"
        : $"{standing.BestRank} to {standing.WorstRank}";

    private static string? UnlessZero(int count) => count == 0 ? null : $"{count}";
}
