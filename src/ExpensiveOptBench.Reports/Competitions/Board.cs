using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Competitions;

/// <summary>The scores of one part of a standing competition. No entrant's score depends on which teams have entered.</summary>
internal sealed class Board
{
    private readonly CompetitionRecord record;
    private readonly Part part;
    private readonly Stored baselines;
    private readonly Dictionary<int, Stored> copies;
    private readonly List<ProblemEntry> problems;

    /// <exception cref="ResultsException">The baselines are unfinished, or some results are damaged.</exception>
    public Board(CompetitionFolder folder, CompetitionRecord record, Part part)
    {
        (this.record, this.part) = (record, part);
        var finished = folder.Finished(record, part);
        baselines = finished is [{ Submission: null } first, ..] ? Stored.In(first.Path) : throw new ResultsException(
            $"{folder.BaselinesOf(part)}: the baselines have not finished. Let `eob competition run` finish first.");
        copies = finished.Skip(1).ToDictionary(one => one.Submission!.Copy!.Value, one => Stored.In(one.Path));

        // The log scale takes its resolution from the noise of all runs, so it is pinned to that of the baselines.
        problems =
        [
            .. new ScoredStudy(baselines.Manifest, baselines.Runs, baselines.Recommendations).Problems
                .Where(problem => problem.Scale.HalfSpan is not null)
                .Select(problem => problem.Entry with { Resolution = problem.Entry.Resolution ?? problem.Scale.Resolution }),
        ];
    }

    /// <summary>The baselines' first.</summary>
    public IReadOnlyList<Manifest> Manifests => [baselines.Manifest, .. copies.Values.Select(one => one.Manifest)];

    /// <summary>The baselines and each team's last submission, from the highest score down.</summary>
    public List<BoardLine> Lines()
    {
        var teams = record.Accepted.Where(one => copies.ContainsKey(one.Copy!.Value)).ToDictionary(one => one.Team);
        List<Stored> field = [baselines, .. teams.Values.Select(one => copies[one.Copy!.Value])];
        if (Rank(field) is not { } all)
        {
            return [];
        }

        // A small design ties everyone, so no test could keep an entrant that never worked from sharing first place.
        var dead = all.Standings.Where(one => one.Score == 0 && FailedRuns(all, one.Optimiser) == "all").ToList();
        var ranked = dead.Count == 0 ? all : Rank(field, [.. dead.Select(one => one.Optimiser)]);
        BoardLine Line(Standing standing, bool isRanked) => new(
            isRanked ? standing.Rank : null,
            isRanked && standing.TiedWith.Count > 0,
            standing.Optimiser,
            teams.GetValueOrDefault(standing.Optimiser)?.Number,
            Tenths(standing.Score)!.Value,
            Tenths(standing.Low),
            Tenths(standing.High),
            FailedRuns(all, standing.Optimiser),
            record.Closed is null ? null : ByProblem(all, standing.Optimiser));
        return [.. (ranked?.Standings ?? []).Select(one => Line(one, true)), .. dead.Select(one => Line(one, false))];
    }

    public HistoryLine HistoryOf(Submission submission)
    {
        HistoryLine Line(string status) => new(submission.Number, submission.Time, status, submission.Hash);
        if (submission.Copy is not { } copy)
        {
            return Line(submission.Withdrawn ? HistoryLine.Withdrawn : HistoryLine.Refused);
        }

        if (!copies.TryGetValue(copy, out var stored))
        {
            return Line(record.Current.Contains(submission) ? HistoryLine.Waiting : HistoryLine.NotRun);
        }

        return Rank([stored]) is not { Standings: [var own] } board ? Line(HistoryLine.Partial) : Line(HistoryLine.Scored) with
        {
            Score = Tenths(own.Score),
            Low = Tenths(own.Low),
            High = Tenths(own.High),
            FailedRuns = FailedRuns(board, own.Optimiser),
        };
    }

    private static double? Tenths(double? score) => score is { } exact ? Math.Round(exact, 1) : null;

    private static string FailedRuns(Leaderboard board, string entrant) =>
        board.CellsOf(entrant).All(cell => cell.Failed == 0) ? "none"
        : board.CellsOf(entrant).All(cell => cell.Failed == cell.Runs.Count) ? "all"
        : "some";

    private Dictionary<string, double> ByProblem(Leaderboard board, string entrant) => board.Scored
        .GroupBy(problem => part.PracticeLabelOf(problem.Label), problem => problem[entrant].Score!.Value)
        .ToDictionary(same => same.Key, same => Tenths(same.Average())!.Value);

    // Null if no one entered every problem.
    private Leaderboard? Rank(List<Stored> field, params string[] without)
    {
        var optimisers = field.SelectMany(one => one.Manifest.Optimisers).Where(one => !without.Contains(one.Label));
        var runs = field.SelectMany(one => one.Runs).Where(run => !without.Contains(run.Optimiser));
        var manifest = baselines.Manifest with { Problems = problems, Optimisers = [.. optimisers] };
        var study = new ScoredStudy(manifest, runs, field.SelectMany(one => one.Recommendations));
        return study.Leaderboards.FirstOrDefault(board => board.Problems.Count == problems.Count);
    }

    private sealed record Stored(Manifest Manifest, List<RunRow> Runs, List<RecommendationRow> Recommendations)
    {
        public static Stored In(string path)
        {
            using var results = ResultsFolder.Open(path);
            return new(results.Manifest, [.. results.Runs()], [.. results.Recommendations()]);
        }
    }
}
