namespace ExpensiveOptBench.Contracts;

/// <summary>One way to simulate a problem.</summary>
/// <param name="Name">What users call it.</param>
/// <param name="Cost">The budget that one replication takes: 1 for the top fidelity, less for the others.</param>
public sealed record Fidelity(string Name, decimal Cost)
{
    /// <summary>The usual top fidelity: noisy, called <c>high</c>, at cost 1.</summary>
    public static Fidelity High { get; } = new("high", 1);

    /// <summary>Whether a point always gives the same outcome, so that replicating it is a waste.</summary>
    public bool IsDeterministic { get; init; }
}
