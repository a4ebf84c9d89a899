namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>Deb's order of points: any feasible one beats any other, and infeasible ones go by how far out they are.</summary>
internal readonly record struct Standing(double Excess, double Value)
{
    public static Standing Failed { get; } = new(double.PositiveInfinity, double.PositiveInfinity);

    public (double, double) Key => (Excess, Value);

    public static Standing Of(Observation observation, SearchTask task) =>
        observation.Failed
            ? Failed
            : new(
                task.StochasticConstraints.Sum(constraint =>
                    Math.Max(0, observation.Outputs[task.IndexOfOutput(constraint.Output)] - constraint.Limit)),
                observation.Objective);

    public bool IsNoWorseThan(Standing other) => Key.CompareTo(other.Key) <= 0;
}

internal sealed record Member(Point Point, Standing Standing);
