using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>Asks an optimiser for its answer whenever a checkpoint is due, and checks it.</summary>
internal sealed class Answers(SearchTask task, GuardedOptimiser optimiser, RunAccount run, WorkerActivity activity)
{
    /// <summary>The history's best point, where the optimiser may lose sight of it.</summary>
    public Point? Holder { get; set; }

    /// <summary>Whether any checkpoint was due, and got an answer.</summary>
    public bool TakeCheckpointsBefore(decimal spending)
    {
        if (!run.Checkpoints.AreDueBefore(spending))
        {
            return false;
        }

        var answer = run.Observer.Best is null ? null : task.Threshold is { } threshold ? Region(threshold) : Recommendation();
        run.Checkpoints.TakeBefore(spending, answer, run.Ledger.Spent, activity.OptimiserSeconds);
        run.Checkpoints.Latest = answer ?? run.Checkpoints.Latest;
        return answer is not null;
    }

    private Answer? Region(Threshold threshold) =>
        optimiser.Classify() is not { } region ? (run.History is null ? null : run.Checkpoints.Latest)
        : region.Length == threshold.Grid.Count ? new([], ProblemDescription.Cells(region))
        : throw new RunEndedException(
            $"The optimiser classified {region.Length} points, but the grid has {threshold.Grid.Count}.");

    private Answer Recommendation()
    {
        var stated = optimiser.Recommend();
        if (stated is not null && task.Space.WhyInfeasible(stated) is { } fault)
        {
            throw new RunEndedException($"The optimiser recommended an invalid point: {fault}.");
        }

        var point = stated is null ? run.DefaultChoice() : Holder is null ? stated : run.History!.Better(Holder, stated);
        return new(point.ToArray(), null, IsDefault: stated is null);
    }
}
