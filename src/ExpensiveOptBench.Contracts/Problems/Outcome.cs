namespace ExpensiveOptBench.Contracts;

/// <summary>What one replication gave. A plain number converts to it.</summary>
public readonly struct Outcome
{
    private readonly double[]? outputs;

    /// <summary>A successful replication.</summary>
    /// <param name="objective">In the problem's own units and sign.</param>
    /// <param name="outputs">One value for each of <see cref="ProblemInfo.Outputs"/>, in that order.</param>
    public Outcome(double objective, params ReadOnlySpan<double> outputs) =>
        (Objective, this.outputs) = (objective, outputs.ToArray());

    private Outcome(string error) => (Objective, Error) = (double.NaN, error);

    /// <summary>In the problem's own units and sign.</summary>
    public double Objective { get; }

    /// <summary>The values of <see cref="ProblemInfo.Outputs"/>.</summary>
    public IReadOnlyList<double> Outputs => outputs ?? [];

    /// <summary>Why the replication failed; null if it did not.</summary>
    public string? Error { get; }

    /// <summary>An outcome with no other outputs.</summary>
    public static implicit operator Outcome(double objective) => new(objective);

    /// <summary>A failed replication. It is charged, the optimiser is told, and the run goes on.</summary>
    public static Outcome Failure(string reason) => new(reason);
}
