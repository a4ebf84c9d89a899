namespace ExpensiveOptBench.Results.Competitions;

/// <summary>A line of a competition's history: a team sent an entry, or withdrew.</summary>
/// <param name="Number">Its place in the history, from 1.</param>
/// <param name="Team">The name of the team's folder.</param>
/// <param name="Time">When the change was found, in UTC.</param>
internal sealed record Submission(int Number, string Team, DateTime Time)
{
    public bool Withdrawn { get; init; }

    /// <summary>SHA-256 over the names, contents and execute bits of its files; null if no copy was taken.</summary>
    public string? Hash { get; init; }

    /// <summary>The number of its frozen copy and its results: its own, unless the team had sent the same files before.</summary>
    public int? Copy { get; init; }

    /// <summary>Why no copy was taken. This may quote the entry, so it stays off the site until the reveal.</summary>
    public string? Refusal { get; init; }
}
