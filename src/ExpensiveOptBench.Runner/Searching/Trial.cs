using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>A run made in memory, for checks and benchmarks.</summary>
internal sealed record Trial(EndRecord End, IReadOnlyList<JournalRecord> Records)
{
    public IReadOnlyList<EvaluationRecord> Evaluations { get; } = [.. Records.OfType<EvaluationRecord>()];

    public IReadOnlyList<CheckpointRecord> Checkpoints { get; } = [.. Records.OfType<CheckpointRecord>()];

    public IEnumerable<TraceRecord> Traces => Records.OfType<TraceRecord>();

    /// <summary>The last recommendation.</summary>
    public Point Recommendation => Point.Of(Checkpoints[^1].X);

    /// <summary>The last region stated for a threshold problem.</summary>
    public IReadOnlyList<bool> Region => [.. Checkpoints[^1].Region!.Select(cell => cell == '1')];

    /// <summary>A run, however it ends. Given <c>workers</c>, it has that many on the simulated clock.</summary>
    public static Trial Attempt(
        ProblemSetup problem, Func<OptimiserContext, IOptimiser> create, long seed = 0, int? workers = null) =>
        After([], problem, new(create), seed, workers);

    /// <summary>A run that is restarted after evaluations which count against its budget.</summary>
    public static Trial After(
        IReadOnlyList<EvaluationRecord> history, ProblemSetup problem, Entrant entrant, long seed = 0, int? workers = null)
    {
        var (log, activity) = (new MemoryLog(history), new WorkerActivity(new Limits()));
        var seeds = new Seeds(seed, problem.Entry.Label, 0);
        using var slots = workers is { } count ? new VirtualSlots(count, problem, seeds.Search) : null;
        return new(Search.Attempt(new(problem, seeds.Search, activity), slots, entrant, seeds, log, activity)!, log.Records);
    }

    /// <summary>A run that is expected to end well.</summary>
    public static Trial Run(
        IProblem problem, Func<OptimiserContext, IOptimiser> create, decimal budget, long seed = 0, int? workers = null)
    {
        var trial = Attempt(new ProblemSetup(problem, "trial", budget), create, seed, workers);
        return trial.End.Error is { } error ? throw new InvalidOperationException(error) : trial;
    }

    /// <summary>
    /// The mean objective of the last recommendation: exact if the problem knows it, else on reserved random numbers.
    /// </summary>
    public double Assess(IProblem problem, int replications = 100)
    {
        var (point, key) = (Recommendation, new Seeds(0, "trial", 0).Assessment);
        return problem is IExactMean exact
            ? exact.Mean(point).Objective
            : Enumerable
                .Range(0, replications)
                .Average(n => problem.Simulate(point, problem.Info.Fidelities[0], new(StreamKey.Derive(key, n))).Objective);
    }
}
