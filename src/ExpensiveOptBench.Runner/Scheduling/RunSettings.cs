using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Runner;

/// <summary>How to carry out a study. None of it changes the results.</summary>
public sealed record RunSettings
{
    /// <summary>The results folder; by default <c>results/NAME</c> in the current folder.</summary>
    public string? Folder { get; init; }

    /// <summary>How many runs go on at once. By default they fill the cores, counting each run's evaluations in flight.</summary>
    public int Workers
    {
        get => StatedWorkers ?? Environment.ProcessorCount;
        init => StatedWorkers = value;
    }

    /// <summary>
    /// Whether workers are processes, which contains plug-ins that hang or crash and enforces the memory limit. The program's
    /// <c>Main</c> must then call <see cref="StudyWorker.ServeIfAsked"/>.
    /// </summary>
    public bool Isolated { get; init; }

    /// <summary>Whether runs that failed or timed out before, and failed evaluations of any run, are tried again.</summary>
    public bool RetryFailed { get; init; }

    /// <summary>Whether results that the folder holds are first moved beside it, to <c>FOLDER.old-1</c> and so on.</summary>
    public bool Fresh { get; init; }

    /// <summary>Told a few times a second, and whenever a run fails, on the thread that called <see cref="Study.Run"/>.</summary>
    public Action<StudyProgress>? Progress { get; init; }

    internal int? StatedWorkers { get; init; }

    internal Shard? Shard { get; init; }

    /// <summary>The <see cref="Manifest.Rules"/> to run under; null for those of the folder, or else the current ones.</summary>
    internal int? Rules { get; init; }

    /// <summary>Leaves the other runs undone.</summary>
    internal Func<RunKey, bool>? Only { get; init; }
}

/// <summary>How far a study has got.</summary>
public sealed record StudyProgress
{
    /// <summary>The runs that belong in the folder.</summary>
    public int Runs { get; init; }

    /// <summary>Those that have ended, well or not, now or earlier.</summary>
    public int Ended { get; init; }

    /// <summary>The share of the work left at the start that is now done, assessment included.</summary>
    public double Share { get; init; }

    /// <summary>An estimate; null until there is enough to go on.</summary>
    public TimeSpan? TimeLeft { get; init; }

    /// <summary>The runs that have failed since the last report, each with its cause.</summary>
    public IReadOnlyList<string> NewFailures { get; init; } = [];

    /// <summary>What problems have had to tell the user since the last report.</summary>
    public IReadOnlyList<string> NewWarnings { get; init; } = [];

    /// <summary>The outage of a simulator that the study is waiting out; null if there is none.</summary>
    public string? Outage { get; init; }
}
