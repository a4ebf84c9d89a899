namespace ExpensiveOptBench.Optimisers.Recursive;

/// <summary>The trace: rows with one column for each variable, as in the paper's Table 1.</summary>
internal sealed class IterationTable(OptimiserContext context)
{
    /// <summary>The iteration that rows now belong to; 0 before the first design.</summary>
    public int Iteration { get; private set; }

    public void AddPlan(string row, Candidate plan) => Add(
        row,
        plan.Point,
        [
            Number("objective", plan.Objective),
            .. context.Task.StochasticConstraints.Select(limit => Number(limit.Output, plan.Mean(limit))),
            new("replications", plan.Replications),
            new("verdict", plan.Verdict.ToString().ToLowerInvariant()),
        ]);

    public void BeginIteration(Experiment experiment)
    {
        Iteration++;
        Add("low", experiment.Low, []);
        Add("high", experiment.High, []);
    }

    /// <summary>A slope is the change in a response for one more of a variable. It is left empty if not significant.</summary>
    public void AddCentreAndSlopes(Candidate centre, Experiment experiment, FittedPlanes metamodel)
    {
        double Slope(double effect, int j) => effect == 0 ? double.NaN : effect / (experiment.High[j] - experiment.Low[j]);

        AddPlan("centre", centre);
        foreach (var (response, effects) in metamodel.Fits)
        {
            Add($"slope of {response}", effects.Select(Slope), [], isPoint: false);
        }
    }

    private static TraceValue Number(string name, double value) => new(name, double.IsFinite(value) ? value : double.NaN);

    private void Add(string row, IEnumerable<double> values, TraceValue[] measures, bool isPoint = true) => context.Trace(
    [
        new("iteration", Iteration),
        new("row", row),
        .. context.Space.Variables.Zip(values, (variable, value) => Number(variable.Name, value) with { IsCoordinate = isPoint }),
        .. measures,
    ]);
}
