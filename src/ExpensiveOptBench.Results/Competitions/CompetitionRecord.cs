using System.Text.Json.Serialization;

namespace ExpensiveOptBench.Results.Competitions;

/// <summary><c>competition.json</c>: what a standing competition is, and who sent what when. It holds nothing secret.</summary>
internal sealed record CompetitionRecord
{
    public const int CurrentFormat = 1;

    public int FormatVersion { get; init; } = CurrentFormat;

    public required string Name { get; init; }

    /// <summary>The published hash.</summary>
    public required string Commitment { get; init; }

    public required int AnchorEvaluations { get; init; }

    public int? PublicInstances { get; init; }

    public int? PrivateInstances { get; init; }

    /// <summary>The frozen copy of the practice study, from the competition's folder.</summary>
    public required string StudyFile { get; init; }

    /// <summary>When entries closed, in UTC; null while they are open.</summary>
    public DateTime? Closed { get; init; }

    /// <summary>When the secret was first published, in UTC. Nothing is run after that.</summary>
    public DateTime? Revealed { get; init; }

    public IReadOnlyList<Submission> History { get; init; } = [];

    public IReadOnlyList<Retry> Retries { get; init; } = [];

    /// <summary>The time as it is recorded: in UTC, to the second.</summary>
    public static DateTime Now => DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds()).UtcDateTime;

    /// <summary>The parts that have begun: the private one waits for the close.</summary>
    [JsonIgnore]
    public IReadOnlyList<Part> Parts =>
        [.. Part.All(PublicInstances, PrivateInstances).Where(part => part.Name == Part.Public || Closed is not null)];

    /// <summary>The last submission of each team that has not withdrawn, oldest first.</summary>
    [JsonIgnore]
    public IReadOnlyList<Submission> Current =>
        [.. History.GroupBy(one => one.Team, (_, own) => own.Last()).Where(last => !last.Withdrawn).OrderBy(last => last.Number)];

    /// <summary>Those of them that are to be scored.</summary>
    [JsonIgnore]
    public IReadOnlyList<Submission> Accepted => [.. Current.Where(one => one.Copy is not null)];
}
