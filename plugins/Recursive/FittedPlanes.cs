namespace ExpensiveOptBench.Optimisers.Recursive;

/// <summary>Steps 6 and 7: the planes fitted to one experiment, and the programme that they make.</summary>
internal sealed class FittedPlanes
{
    private readonly SearchTask task;
    private readonly Experiment experiment;
    private readonly double[] objective;
    private readonly double[][] outputs;

    public FittedPlanes(SearchTask task, Experiment experiment, IReadOnlyList<Observation> runs, double significance)
    {
        (this.task, this.experiment) = (task, experiment);
        objective = task.PlanningModel is null ? experiment.Effects(runs, run => run.Objective, significance) : [];
        outputs =
        [
            .. from limit in task.StochasticConstraints
               let output = task.IndexOfOutput(limit.Output)
               select experiment.Effects(runs, run => run.Outputs[output], significance),
        ];
    }

    /// <summary>Each fitted response, with its change as each variable goes from low to high.</summary>
    public IEnumerable<(string Response, double[] Effects)> Fits =>
        task.StochasticConstraints.Select((limit, k) => (limit.Output, outputs[k]))
            .Prepend(("objective", objective))
            .Where(fit => fit.Item2.Length > 0);

    /// <summary>The programme's optimum; null if it has none.</summary>
    /// <param name="centre">The centre point, whose noise sets how far within each limit to aim.</param>
    /// <param name="through">
    /// The plan whose means the planes go through. The regression's own intercept would carry the luck of the replication that
    /// the corners share, and would lie above a convex response.
    /// </param>
    public Point? Optimum(Candidate centre, Candidate through) => Programme.Solve(
        task,
        experiment,
        objective,
        task.StochasticConstraints
            .Select((limit, k) => new FittedLimit(outputs[k], through.Point, centre.Aim(limit) - through.Mean(limit)))
            .Where(limit => double.IsFinite(limit.Allowance)));
}
