namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>Deb's order of points: any feasible one beats any other, and infeasible ones go by how far out they are.</summary>
internal readonly record struct Fitness(double Excess, double Value)
{
    public static Fitness Failed { get; } = new(double.PositiveInfinity, double.PositiveInfinity);

    public (double, double) Key => (Excess, Value);

    public static Fitness Of(Observation observation, SearchTask task) =>
        observation.Failed
            ? Failed
            : new(
                task.StochasticConstraints.Sum(constraint =>
                    Math.Max(0, observation.Outputs[task.IndexOfOutput(constraint.Output)] - constraint.Limit)),
                observation.Objective);

    public bool IsNoWorseThan(Fitness other) => Key.CompareTo(other.Key) <= 0;
}

internal sealed record Member(Point Point, Fitness Fitness);
