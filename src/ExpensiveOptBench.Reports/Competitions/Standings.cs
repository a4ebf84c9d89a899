using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Competitions;

/// <summary>
/// <c>standings.json</c>, from which the page is made too. Only what is listed here can reach the site. Of an entry's runs, that
/// is rounded scores and words from a fixed list, since anything else might carry what the entry has seen.
/// </summary>
internal sealed record Standings
{
    public const string Open = "open";
    public const string HasClosed = "closed";
    public const string Revealed = "revealed";

    public string ToolVersion { get; init; } = typeof(Manifest).Assembly.GetName().Version!.ToString(3);

    public required string Name { get; init; }

    public required string Commitment { get; init; }

    public required string State { get; init; }

    public DateTime? Closed { get; init; }

    public required IReadOnlyList<BoardLine> Public { get; init; }

    /// <summary>Null until the private part has been run for every team.</summary>
    public IReadOnlyList<BoardLine>? Private { get; init; }

    public required IReadOnlyList<TeamHistory> Teams { get; init; }

    public required IReadOnlyList<Retry> Retries { get; init; }

    public required CompetitionRules Rules { get; init; }

    /// <summary>The commands by which anyone can audit it, from the site's folder; null before the reveal.</summary>
    public IReadOnlyList<string>? Audit { get; init; }

    /// <exception cref="Results.ResultsException">The folder is damaged, or has no scores yet.</exception>
    public static Standings Of(CompetitionFolder folder, CompetitionRecord record)
    {
        var isRevealed = record.Revealed is not null;
        var board = new Board(folder, record, record.Parts[0]);
        var deciding = record.Parts is [_, var last] && folder.Unfinished(record, last).Count == 0
            ? new Board(folder, record, last)
            : null;
        return new()
        {
            Name = record.Name,
            Commitment = record.Commitment,
            State = isRevealed ? Revealed : record.Closed is null ? Open : HasClosed,
            Closed = record.Closed,
            Public = board.Lines(),
            Private = deciding?.Lines(),
            Teams =
            [
                .. record.History.GroupBy(one => one.Team).OrderBy(own => own.Key, StringComparer.Ordinal)
                    .Select(own => new TeamHistory(own.Key, [.. own.Select(board.HistoryOf)])),
            ],
            Retries = record.Retries,
            Rules = CompetitionRules.Of(record, [.. board.Manifests, .. deciding?.Manifests ?? []]),
            Audit = isRevealed ? Site.AuditCommands(record) : null,
        };
    }
}

/// <summary>An entrant's line of a board.</summary>
/// <param name="Rank">As on any leaderboard; null for an entrant that scored nothing because every run failed.</param>
/// <param name="Tied">Whether the tests cannot tell it from some other entrant.</param>
/// <param name="Name">The team's, or the baseline's label.</param>
/// <param name="Submission">The number of the submission that counts; null for a baseline.</param>
/// <param name="Score">To a tenth of a point.</param>
/// <param name="Low">The lower end of its 95% interval, if there is one.</param>
/// <param name="High">The upper end.</param>
/// <param name="FailedRuns"><c>none</c>, <c>some</c> or <c>all</c>.</param>
/// <param name="Problems">The score on each practice problem's instances; null until the close.</param>
internal sealed record BoardLine(
    int? Rank,
    bool Tied,
    string Name,
    int? Submission,
    double Score,
    double? Low,
    double? High,
    string FailedRuns,
    IReadOnlyDictionary<string, double>? Problems);

internal sealed record TeamHistory(string Name, IReadOnlyList<HistoryLine> History);

/// <summary>A submission or a withdrawal, with its result on the public part.</summary>
internal sealed record HistoryLine(int Number, DateTime Time, string Status, string? Hash)
{
    public const string Scored = "scored";
    public const string Waiting = "waiting";
    public const string NotRun = "not run";
    public const string Partial = "did not enter every problem";
    public const string Refused = "refused";
    public const string Withdrawn = "withdrawn";

    public double? Score { get; init; }

    public double? Low { get; init; }

    public double? High { get; init; }

    public string? FailedRuns { get; init; }
}
