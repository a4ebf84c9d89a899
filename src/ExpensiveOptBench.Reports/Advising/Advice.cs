using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Advising;

/// <summary>Which of a leaderboard's entrants to pick for a given time, from their progress and overheads.</summary>
internal sealed class Advice(Leaderboard board, TimeBudget time)
{
    public IReadOnlyList<string> Problems => board.Problems;

    public int Cores => time.Cores;

    /// <summary>One for each method, the best first; of equals, the one with less overhead.</summary>
    public IReadOnlyList<Prospect> Prospects => field ??=
    [
        .. Entrants.Where(cell => cell.Workers <= Workers)
            .GroupBy(cell => cell.Method, cell => Prospect.Of(cell.Optimiser, board.Scored, time))
            .Select(OnFewestWorkers)
            .OrderByDescending(prospect => prospect.Score)
            .ThenBy(prospect => prospect.OptimiserSeconds),
    ];

    /// <summary>Null if the time is too short for one evaluation, or for anyone to score.</summary>
    public string? Pick => Affordable >= 1 && Prospects[0].Score > 0 ? Prospects[0].Optimiser : null;

    public string Verdict => string.Join(' ', Affordable < 1 ? Sentences() : Sentences().Concat(Basis()));

    private IEnumerable<Cell> Entrants => board.Standings.Select(standing => board.Scored[0][standing.Optimiser]);

    // The most workers in the study that the user has cores for, or else its fewest.
    private int Workers =>
        Entrants.Where(cell => cell.Workers <= Cores).Max(cell => (int?)cell.Workers) ?? Entrants.Min(cell => cell.Workers);

    private double Affordable => Math.Floor((time.TotalSeconds / time.EvaluationSeconds) + 1e-9) * Math.Min(Workers, Cores);

    public static Document Summarise(ScoredStudy study, TimeBudget time) => new(
        study.Manifest.Name,
        $"advice for {Duration(time.EvaluationSeconds)} an evaluation and {Duration(time.TotalSeconds)} in all"
            + (time.Cores > 1 ? $", on {time.Cores} cores" : ""),
        [.. study.Leaderboards.Select(board => new Advice(board, time).Table(study))],
        [
            study.Leaderboards.Count == 0 ? "There is no advice, as no problem ranks anyone."
                : study.Whole.Optimisers.Any(entry => entry.Parallel > 1)
                    ? "Overheads are those of the machine that ran the study. Workers stand idle as much as they did in it."
                : "Overheads are those of the machine that ran the study, and evaluations are taken to run one at a time.",
            .. Notes.Provenance(study),
            .. FailureNotes.OfSimulations(study),
        ]);

    private TextTable Table(ScoredStudy study) => TextTable.Of(
        $"For problems like {study.Name(Problems)}",
        Verdict,
        Prospects,
        (Column.Optimiser, prospect => prospect.Optimiser),
        (new("Workers"), prospect => Workers > 1 ? $"{prospect.Workers}" : null),
        (new("Score"), prospect => Score(prospect.Score)),
        (new("Standard error"), prospect => Prospects.Any(other => other.Error > 0) ? Score(prospect.Error) : null),
        (new("Evaluations"), prospect => Fixed(prospect.Evaluations, 0)),
        (new("Overhead"), prospect => Duration(prospect.OptimiserSeconds)));

    // More workers are advised only where they gain more than a tie.
    private Prospect OnFewestWorkers(IEnumerable<Prospect> method) =>
        method.Where(one => one.Score >= method.Max(other => other.Score) - board.Tolerance).MinBy(one => one.Workers)!;

    private IEnumerable<string> Basis()
    {
        var lack = $"The study has no runs with {Count(Cores, "worker")}, so this rests on runs with";
        if (Workers < Cores)
        {
            yield return $"{lack} {(Workers > 1 ? "at most " : "")}{Workers}, and your other cores are not counted.";
        }
        else if (Workers > Cores)
        {
            yield return $"{lack} {Workers}, slowed to share {Count(Cores, "core")}.";
        }
    }

    private IEnumerable<string> Sentences()
    {
        if (Pick is null)
        {
            yield return Affordable < 1
                ? "That is too short for one evaluation."
                : "No optimiser beats a random point in that time.";
            yield break;
        }

        yield return $"Pick {Pick}.";
        if (Prospects.Skip(1).Where(Prospects[0].IsCloseTo).Select(prospect => prospect.Optimiser).ToList() is [_, ..] close)
        {
            yield return $"Within two standard errors of it: {List(close)}.";
        }

        if (board.Standings.Any(standing => board.CellsOf(standing.Optimiser).Any(cell => cell.Runs.Count < 2)))
        {
            yield return "One repeat cannot say how sure that is.";
        }

        var longest = board.Scored.Max(problem => (double)problem.Entry.Budget);
        if (Affordable > longest)
        {
            yield return $"You have time for {Number(Affordable)} evaluations, but the study stops at {Number(longest)}.";
        }
        else if (board.Scored.Any(problem => Affordable < (double)problem.Entry.Budget / problem.Entry.Assessment.Checkpoints))
        {
            yield return "Your time ends before the study's first checkpoint, so this is a rough guess.";
        }
    }
}
