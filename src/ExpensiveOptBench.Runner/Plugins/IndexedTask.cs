namespace ExpensiveOptBench.Runner.Plugins;

/// <summary>
/// A task in the terms that every optimiser knows: steps and ordered lists are integer indices, and each lower limit is an upper
/// limit on an added output, the negative of the real one.
/// </summary>
internal sealed class IndexedTask
{
    private readonly Space space;

    // The outputs whose negatives are added.
    private readonly int[] mirrored;

    /// <exception cref="InputException">The planning model weighs a variable whose values are not evenly spaced.</exception>
    public IndexedTask(SearchTask own)
    {
        space = own.Space;
        var lower = own.StochasticConstraints.Where(limit => limit.IsLower).Select(limit => limit.Output).Distinct().ToList();
        mirrored = [.. lower.Select(own.IndexOfOutput)];
        List<string> outputs = [.. own.Outputs];
        lower.ForEach(name => outputs.Add(Negative(name, outputs)));
        StochasticConstraint Upper(StochasticConstraint limit) => !limit.IsLower ? limit : limit with
        {
            Output = outputs[own.Outputs.Count + lower.IndexOf(limit.Output)],
            Limit = 0 - limit.Limit,
            IsLower = false,
        };
        Task = space.Indexed == space && mirrored.Length == 0 ? own : own with
        {
            Space = space.Indexed,
            Outputs = outputs,
            StochasticConstraints = [.. own.StochasticConstraints.Select(Upper)],
            Threshold = own.Threshold is { } level ? level with { Grid = [.. level.Grid.Select(space.ToIndices)] } : null,
            PlanningModel = own.PlanningModel is { } model ? OnIndices(model) : null,
        };
    }

    /// <summary>What optimisers are given. It is the problem's own task if that needs no translation.</summary>
    public SearchTask Task { get; }

    /// <summary>An observation of the problem's, as one of <see cref="Task"/>.</summary>
    public Observation Translate(Observation own) => own with
    {
        Point = space.ToIndices(own.Point),
        Outputs = own.Failed ? own.Outputs : [.. own.Outputs, .. mirrored.Select(output => 0 - own.Outputs[output])],
    };

    private static string Negative(string name, List<string> taken) =>
        taken.Contains($"-{name}") ? Negative($"({name})", taken) : $"-{name}";

    private PlanningModel OnIndices(PlanningModel model)
    {
        // Restated as "costs . x = 0", the constant that the change of variables adds shows in the bound.
        var costs = space.ToIndices(LinearConstraint.EqualTo("the planning model's costs", model.Costs, 0));
        return model with
        {
            Costs = costs.Coefficients,
            FixedCost = model.FixedCost - costs.Upper,
            Constraints = [.. model.Constraints.Select(space.ToIndices)],
        };
    }
}
