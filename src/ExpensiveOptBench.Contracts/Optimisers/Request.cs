namespace ExpensiveOptBench.Contracts;

/// <summary>A point to simulate. If it is not feasible the run fails: nothing is repaired silently.</summary>
/// <param name="Point">Where.</param>
public sealed record Request(Point Point)
{
    /// <summary>One of the task's fidelities; null for the top one.</summary>
    public Fidelity? Fidelity { get; init; }

    /// <summary>How many replications. Each is charged and observed on its own.</summary>
    public int Replications { get; init; } = 1;

    /// <summary>
    /// The number, from 0 to 2^53, of the first replication; the others follow on. Equal numbers give common random numbers
    /// across points. Null takes numbers above all that the run has used.
    /// </summary>
    public long? FirstReplication { get; init; }
}

/// <summary>One replication, as an optimiser sees it.</summary>
/// <param name="Point">Where.</param>
/// <param name="Fidelity">At which fidelity.</param>
/// <param name="Replication">The number that fixed its random streams.</param>
/// <param name="Objective">The value to minimise; positive infinity if the replication failed.</param>
public sealed record Observation(Point Point, Fidelity Fidelity, long Replication, double Objective)
{
    /// <summary>
    /// The objective plus penalties for outputs over their limits, for methods that know nothing of constraints.
    /// </summary>
    public double Merit { get; init; } = Objective;

    /// <summary>The values of <see cref="SearchTask.Outputs"/>; empty if the replication failed.</summary>
    public IReadOnlyList<double> Outputs { get; init; } = [];

    /// <summary>Whether the simulator gave no usable value.</summary>
    public bool Failed => !double.IsFinite(Objective);
}
