using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>Tells the elapsed times of the runs on one problem, on the simulated clock or the real one.</summary>
internal sealed class RunClock
{
    private readonly bool isSimulated;
    private readonly Dictionary<string, int> workers;

    // The mean time that one worker takes for a unit of budget; null if no run shows it.
    private readonly double? unitSeconds;

    /// <param name="study">The whole study.</param>
    /// <param name="runs">All runs on the problem, so that a subset moves no one's time.</param>
    public RunClock(Manifest study, IEnumerable<AssessedRun> runs)
    {
        isSimulated = study.SimulatedClock;
        workers = study.Optimisers.ToDictionary(one => one.Label, one => one.Parallel ?? 1);
        var entrants = (
            from run in runs
            where run.Row.Spent > 0 && run.Final is not null
            group run by run.Row.Optimiser into own
            let count = WorkersOf(own.Key)
            let busy = own.Sum(run => isSimulated ? count * SecondsTo(run.Row, run.Final!) : run.Row.ProblemSeconds)
            select (IsExact: count == 1 || !isSimulated, Seconds: busy / own.Sum(run => run.Row.Spent))).ToList();

        // Simulated durations are not stored. One worker is never idle; failing that, the busiest entrant's are taken not to be.
        var exact = entrants.Where(entrant => entrant.IsExact).Average(entrant => (double?)entrant.Seconds);
        unitSeconds = exact ?? entrants.Min(entrant => (double?)entrant.Seconds);
    }

    /// <summary>Whether a study has elapsed times to show.</summary>
    public static bool IsKeptBy(Manifest study) => study.SimulatedClock || study.Optimisers.Any(entry => entry.Parallel > 1);

    public int WorkersOf(string optimiser) => workers.GetValueOrDefault(optimiser, 1);

    /// <summary>The mean time by which the runs made their recommendations of a checkpoint; null if none had made one.</summary>
    public double? SecondsTo(Cell cell, int checkpoint) =>
        cell.Runs.Average(run => run.Checkpoints[checkpoint] is { } held ? SecondsTo(run.Row, held) : (double?)null);

    /// <summary>
    /// How many evaluation times the runs had waited for each unit of budget by a checkpoint: 1 with one worker, and 1/N with N
    /// that are never idle.
    /// </summary>
    public double PaceTo(Cell cell, int checkpoint)
    {
        List<RecommendationRow> held = [.. cell.Runs.Select(run => run.Checkpoints[checkpoint]).OfType<RecommendationRow>()];
        var waited = held.Sum(row => (row.ElapsedSeconds ?? 0) - (isSimulated ? 0 : row.OptimiserSeconds));
        return held.Sum(row => row.Spent) * unitSeconds is > 0 and var alone
            ? Math.Clamp(waited / alone, 1.0 / cell.Workers, 1)
            : 1.0 / cell.Workers;
    }

    // One worker on the real clock keeps no time, but then the optimiser and the simulator simply take turns.
    private double SecondsTo(RunRow run, RecommendationRow held) => held.ElapsedSeconds
        ?? (isSimulated || run.Spent == 0 ? 0 : held.OptimiserSeconds + (run.ProblemSeconds * held.Spent / run.Spent));
}
