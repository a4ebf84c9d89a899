using System.Globalization;
using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Competitions;

/// <summary>The standings in words, for the page and for the terminal.</summary>
internal static class SiteWording
{
    public static string Time(DateTime time) => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static string Rank(BoardLine line) => line.Rank is null ? "-" : $"{(line.Tied ? "=" : "")}{line.Rank}";

    public static string Interval(double? low, double? high) => low is null ? "-" : $"{Score(low)} to {Score(high)}";

    public static string? Failures(string? failedRuns) =>
        failedRuns switch { "all" => "every run failed", "some" => "some runs failed", _ => null };

    public static string? Remark(BoardLine line) =>
        string.Join(", ", new[] { line.Submission is null ? "baseline" : null, Failures(line.FailedRuns) }.OfType<string>())
            is { Length: > 0 } remark ? remark : null;

    public static string State(Standings standings) => standings.Closed is not { } closed
        ? "Entries are open."
        : $"Entries closed on {Time(closed)} UTC. " + (standings.State == Standings.Revealed ? "The secret has been revealed."
            : standings is { Private: null, Rules.PrivateInstances: > 0 } ? "The private part is being run."
            : "The secret is still to be revealed.");

    /// <summary>The boards that there are, the deciding one first.</summary>
    public static IEnumerable<(string Title, string Caption, IReadOnlyList<BoardLine> Lines)> Boards(Standings standings)
    {
        var rules = standings.Rules;
        string Caption(int instances, string weight, IReadOnlyList<BoardLine> board) =>
            $"Mean scores over {Count(instances, "hidden instance")} of each problem. {weight}"
            + (board.Count(line => line.Rank == 1) > 1 && !board.Any(line => line.Rank > 1)
                ? " The runs separate no one, so all who are ranked share first place."
                : "");
        if (standings.Private is { } lines)
        {
            const string Fresh = "These were first run after the close.";
            yield return ("Final standings", Caption(rules.PrivateInstances, Fresh, lines), lines);
        }

        var weight = rules.PrivateInstances > 0 ? "This board is a guide; the private part decides." : "This board decides.";
        yield return ("Public board", Caption(rules.PublicInstances, weight, standings.Public), standings.Public);
    }

    public static IEnumerable<string> Retries(Standings standings) =>
        from retry in standings.Retries
        let whose = retry.Submission is { } number ? $"submission {number}" : "the baselines"
        select $"On {Time(retry.Time)} UTC the organiser had the failed runs of {whose} on the {retry.Part} part made again.";

    public static Document Summary(Standings standings) => new(
        standings.Name,
        State(standings),
        [
            .. Boards(standings).Where(board => board.Lines.Count > 0).Select(board => TextTable.Of(
                board.Title,
                board.Caption,
                board.Lines,
                (new("Rank"), Rank),
                (new("Entrant", Numeric: false), line => line.Name),
                (new("Score"), line => Score(line.Score)),
                (new("95% interval"), line => Interval(line.Low, line.High)),
                (new("Submission"), line => Number(line.Submission)),
                (new("Remarks", Numeric: false), Remark))),
        ],
        [
            .. from team in standings.Teams
               where team.History[^1].Status is not (HistoryLine.Scored or HistoryLine.Withdrawn)
               select $"\"{team.Name}\" is not ranked: {team.History[^1].Status}.",
            .. Retries(standings),
        ]);

    public static IEnumerable<string> Rules(CompetitionRules rules)
    {
        yield return $"Each entry makes {Count(rules.Repeats, "run")} on each instance, on the same random numbers as all others."
            + (rules.Parallel > 1 ? $" A run may have {rules.Parallel} evaluations in flight." : "");
        yield return rules.PrivateInstances == 0
            ? "Each problem has one hidden instance, where it has instances at all. The board at the close decides."
            : $"The public board uses {Count(rules.PublicInstances, "hidden instance")} of each problem. After the close, each "
                + $"team's last entry is run on {rules.PrivateInstances} more, and these alone decide. A problem that has no "
                + "instances is run as often, with new noise.";
        yield return "A team may replace or withdraw its entry until the close. The last one counts, and it is ranked only if it "
            + "enters every problem. No team's entry changes another's score.";
        yield return "A run's final plan is simulated again on fresh random numbers. It scores 0 if it is no better than a "
            + "typical random plan, and 100 if it matches the best that a long search found. A plan that breaks a limit "
            + (rules.Scoring.Infeasible == ScoringEntry.Graded ? "loses score the further it is past it." : "scores 0.");
        yield return "An = marks a tie with some entrant: no test tells them apart, or they differ by under "
            + $"{Number(rules.Scoring.Tolerance)} points. An entrant that scores 0 with every run failed has no rank.";
        yield return rules.Sandboxed
            ? "Entries run in a sandbox, with no network and no files but their own."
            : "The organiser has run entries with the sandbox turned off.";
        if (rules.Runtimes.Count > 0)
        {
            yield return $"Entries may use the organiser's {(rules.Runtimes.Count == 1 ? "runtime" : "runtimes")} "
                + $"{List(rules.Runtimes)}. To try an entry or to audit, name your own copy of each with --runtime.";
        }

        if (rules.Limits.Count > 0)
        {
            yield return $"The limits are {List(rules.Limits.Select(limit => $"{limit.Key} {Number(limit.Value, 10)}"))}.";
        }
    }
}
