using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>
/// The keys of a repeat's random streams. They do not depend on the optimiser, so all entrants face the same numbers, and no
/// entrant changes another's run.
/// </summary>
internal readonly struct Seeds
{
    private readonly ulong key;

    public Seeds(long studySeed, string problemLabel, int repeat) =>
        key = StreamKey.Derive(StreamKey.Derive(StreamKey.Derive(0, studySeed), problemLabel), repeat);

    /// <summary>A history may come from this very study's earlier runs, whose random numbers must not be used again.</summary>
    public Seeds(Manifest study, string problemLabel, int repeat)
        : this(study.Seed, problemLabel, repeat) =>
        key = study.Problem(problemLabel).Files.GetValueOrDefault(HistoryEntry.FileKey) is { } hash
            ? StreamKey.Derive(key, hash)
            : key;

    public ulong Search => StreamKey.Derive(key, "search");

    public ulong Assessment => StreamKey.Derive(key, "assessment");

    public ulong Optimiser => StreamKey.Derive(key, "optimiser");

    public ulong Anchors => StreamKey.Derive(key, "anchors");

    public ulong Playoff => StreamKey.Derive(key, "playoff");

    public ulong Probe => StreamKey.Derive(key, "eval");
}
