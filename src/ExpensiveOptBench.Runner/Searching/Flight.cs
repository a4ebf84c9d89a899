using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>One replication on its way from a request to a result. Two flights may be for the very same replication.</summary>
internal sealed class Flight(Point point, int fidelity, long replication)
{
    public Point Point => point;

    /// <summary>The position of its fidelity.</summary>
    public int Fidelity => fidelity;

    public long Replication => replication;

    /// <summary>The answer, if the run's history holds it, so that nothing is to be simulated.</summary>
    public Observation? Known { get; init; }

    public bool IsAnsweredBy(EvaluationRecord result) =>
        result.Fidelity == fidelity && result.Replication == replication && point.Span.SequenceEqual(result.X);
}
