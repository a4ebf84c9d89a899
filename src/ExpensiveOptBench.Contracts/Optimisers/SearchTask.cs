namespace ExpensiveOptBench.Contracts;

/// <summary>All that an optimiser may know of a problem: never its id, its simulator or its anchors.</summary>
/// <param name="Space">The variables, the linear constraints and a feasible start.</param>
/// <param name="Budget">What the run may spend.</param>
public sealed record SearchTask(Space Space, decimal Budget)
{
    /// <summary>From the top fidelity, on which recommendations are judged, down to the cheapest.</summary>
    public IReadOnlyList<Fidelity> Fidelities { get; init; } = [Fidelity.High];

    /// <summary>The names of <see cref="Observation.Outputs"/>.</summary>
    public IReadOnlyList<string> Outputs { get; init; } = [];

    /// <summary>Limits on expected outputs. Past one, a recommendation's score falls steeply to 0.</summary>
    public IReadOnlyList<StochasticConstraint> StochasticConstraints { get; init; } = [];

    /// <summary>The target and grid of a threshold problem; null when the task is to minimise.</summary>
    public Threshold? Threshold { get; init; }

    /// <summary>The problem's linear model, if it publishes one.</summary>
    public PlanningModel? PlanningModel { get; init; }

    /// <summary>The fidelity on which recommendations are judged.</summary>
    public Fidelity TopFidelity => Fidelities[0];

    /// <summary>The position of an output in <see cref="Observation.Outputs"/>; -1 if there is none of that name.</summary>
    public int IndexOfOutput(string name) => Outputs.ToList().IndexOf(name);
}
