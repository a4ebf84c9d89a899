using ExpensiveOptBench.Results;
using static ExpensiveOptBench.Reports.Wording;

namespace ExpensiveOptBench.Reports;

/// <summary>What the text formats say: the leaderboards, each problem's values, and the notes.</summary>
internal static class Summary
{
    public static Document Of(ScoredStudy study) => new(
        study.Manifest.Name,
        Subtitle(study),
        [
            .. study.Leaderboards.Select(board => Table(study, board)),
            .. study.Problems.Where(problem => problem.Cells.Count > 0).Select(problem => Table(study, problem)),
        ],
        [.. Notes.Of(study)]);

    public static string Subtitle(ScoredStudy study) =>
        $"{Count(study.Manifest.Optimisers.Count, "optimiser")}, {Count(study.Problems.Count, "problem")}, "
        + $"{Count(study.Manifest.Repeats, "repeat")}, "
        + (study.Assessed ? $"seed {study.Manifest.Seed}" : "imported and not assessed")
        + (study.Manifest.Complete ? "" : ", unfinished");

    public static string Title(ScoredStudy study, Leaderboard board) =>
        board.Problems.Count == study.Problems.Count ? "Leaderboard" : $"Leaderboard on {List(board.Problems)}";

    public static TextTable Table(ScoredStudy study, Leaderboard board) => TextTable.Of(
        Title(study, board),
        "Score: 0 is a typical random point, 100 the best known. An = marks a tie.",
        board.Standings,
        (new("Rank"), standing => Rank(board, standing)),
        (new("Optimiser", Numeric: false), standing => standing.Optimiser),
        (new("Score"), standing => Score(standing.Score)),
        (new("95% interval"), Interval),
        (new("Area"), standing => Score(standing.Area)),
        (new("Mean rank"), standing => Fixed(standing.MeanRank, 2)),
        (new("Won-tied-lost"), standing => Record(board, standing)),
        (new("Could rank"), standing => RankRange(board, standing)),
        (new("Failed"), standing => UnlessZero(board.CellsOf(standing.Optimiser).Sum(cell => cell.Failed))));

    public static TextTable Table(ScoredStudy study, ScoredProblem problem) => TextTable.Of(
        problem.Label,
        Caption(study, problem),
        problem.Cells,
        (new("Rank"), cell => problem.StandingOf(cell) is { } standing ? Rank(problem.Leaderboard!, standing) : null),
        (new("Optimiser", Numeric: false), cell => cell.Optimiser),
        (new("Score"), cell => Score(cell.Score)),
        (new("95% interval"), cell => Interval(problem.StandingOf(cell))),
        (new("Mean"), cell => Value(cell.Mean, problem.Scale)),
        (new("Median"), cell => Value(cell.Median, problem.Scale)),
        (new("Best observed"), cell => Value(cell.BestObserved, problem.Scale)),
        (new("Overhead"), cell => Duration(cell.OptimiserSeconds)),
        (new("Runs"), cell => problem.Cells.All(c => c.Runs.Count == study.Manifest.Repeats) ? null : $"{cell.Runs.Count}"),
        (new("Infeasible"), cell => UnlessZero(cell.Infeasible)),
        (new("Failed"), cell => UnlessZero(cell.Failed)));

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
            ? $" Baseline {Value(scale.Baseline, scale)}, best {Value(scale.Best, scale)}"
                + (scale.Provisional ? " (provisional)." : ".")
            : "";
        return $"{goal}, budget {Number((double)entry.Budget, 15)}.{anchors}{(study.Assessed ? "" : " Not assessed.")}";
    }

    private static string Rank(Leaderboard board, Standing standing) =>
        $"{(board.SharesRank(standing) ? "=" : "")}{standing.Rank}";

    private static string? Interval(Standing? standing) =>
        standing?.Low is null ? null : $"{Score(standing.Low)} to {Score(standing.High)}";

    private static string? Record(Leaderboard board, Standing standing)
    {
        var (rivals, won, tied) = (board.Standings.Count - 1, standing.Beats.Count, standing.TiedWith.Count);
        return rivals == 0 ? null : $"{won}-{tied}-{rivals - won - tied}";
    }

    // Ties do not chain, so a shared rank alone would hide those that reach across ranks.
    private static string? RankRange(Leaderboard board, Standing standing)
    {
        var last = board.Standings.Count - standing.Beats.Count;
        return board.Standings.All(other => other.TiedWith.Count == 0) ? null
            : standing.TiedWith.Count == 0 ? $"{last}"
            : $"{last - standing.TiedWith.Count} to {last}";
    }

    private static string? UnlessZero(int count) => count == 0 ? null : $"{count}";
}
