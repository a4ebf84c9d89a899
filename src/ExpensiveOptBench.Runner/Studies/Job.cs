using System.Text.Json.Serialization;
using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Studies;

internal enum JobKind
{
    /// <summary>One optimiser's run.</summary>
    Run,

    /// <summary>The assessment of some runs that share their reserved random numbers.</summary>
    Assess,

    /// <summary>The simulations behind a problem's missing baseline or reference region.</summary>
    Anchors,

    /// <summary>The simulations that choose a problem's best plan among its leading ones, and value it.</summary>
    Playoff,

    /// <summary>One replication, for a slot of another job. It has no journal.</summary>
    Replicate,
}

/// <summary>All that fixes the result of one replication of a problem.</summary>
internal sealed record Replication(double[] X, int Fidelity, long Number, ulong StreamsKey);

/// <summary>A worker's unit of work. It writes one journal, and doing it again does only what that journal lacks.</summary>
internal sealed record Job(JobKind Kind, string Problem, int Repeat, IReadOnlyList<RunKey> Runs)
{
    /// <summary>In a play-off, the final recommendation of each of the runs.</summary>
    public IReadOnlyList<double[]> Plans { get; init; } = [];

    /// <summary>In a play-off, the value that scores 0.</summary>
    public double? Baseline { get; init; }

    /// <summary>What a job of kind <see cref="JobKind.Replicate"/> is to simulate.</summary>
    public Replication? Replication { get; init; }

    /// <summary>Jobs with the same cell take about the same time.</summary>
    [JsonIgnore]
    public (JobKind, string, string?) Cell => (Kind, Problem, Kind == JobKind.Run ? Runs[0].Optimiser : null);

    /// <summary>For a single replication, the log of the job that it is made for.</summary>
    public string? LentLog { get; init; }

    /// <summary>The file for its prints, within the results folder.</summary>
    [JsonIgnore]
    public string LogName => LentLog ?? Kind switch
    {
        JobKind.Run => LogFolder.Of(Runs[0]),
        JobKind.Assess => LogFolder.OfAssessment(Problem, Repeat),
        _ => LogFolder.Of(Problem, Kind.ToString().ToLowerInvariant()),
    };

    public static Job Of(RunKey run) => new(JobKind.Run, run.Problem, run.Repeat, [run]);

    public Journal JournalIn(JournalFolder journals) => Kind switch
    {
        JobKind.Run => journals.Of(Runs[0]),
        JobKind.Assess => journals.AssessmentOf(Problem, Repeat),
        JobKind.Playoff => journals.PlayoffOf(Problem),
        _ => journals.AnchorsOf(Problem),
    };
}
