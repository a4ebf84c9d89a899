namespace ExpensiveOptBench.Contracts;

/// <summary>
/// A simulator and the question asked of it. One instance serves many runs, one call at a time, so it may reuse buffers; but
/// an outcome must depend on the arguments alone. It is disposed if it is <see cref="IDisposable"/>.
/// </summary>
public interface IProblem
{
    /// <summary>The variables, the goal and the rest of the description.</summary>
    ProblemInfo Info { get; }

    /// <summary>Simulates one replication. An exception, NaN or infinity makes it a failed observation.</summary>
    /// <param name="point">
    /// Within the bounds. It holds the values of stepped and ordinal variables, never their indices, and the start values of
    /// inactive ones. Only <c>eob eval</c> and <c>eob serve</c> may pass one that breaks a linear constraint.
    /// </param>
    /// <param name="fidelity">One of <see cref="ProblemInfo.Fidelities"/>.</param>
    /// <param name="streams">The only source of randomness allowed.</param>
    Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams);
}

/// <summary>A problem that knows its own expected outcome, which assessment then uses in place of replications.</summary>
public interface IExactMean
{
    /// <summary>
    /// Whether <see cref="Mean"/> is the outcome before noise that is biased or has no mean. Answers are judged by it all the
    /// same, but replications need not average to it.
    /// </summary>
    bool IsNoiseFreeValue => false;

    /// <summary>The expected objective and outputs at the top fidelity.</summary>
    Outcome Mean(Point point);
}

/// <summary>
/// A problem that states how long its replications take, for studies on the simulated clock. Those of any other problem take
/// their fidelity's cost, in seconds.
/// </summary>
public interface ITimed
{
    /// <summary>The duration of one replication: a finite number of seconds above 0.</summary>
    /// <param name="point">Where.</param>
    /// <param name="fidelity">One of <see cref="ProblemInfo.Fidelities"/>.</param>
    /// <param name="random">The only source of randomness allowed. It is the replication's own.</param>
    double Seconds(Point point, Fidelity fidelity, RandomStream random);
}

/// <summary>What the runner tells a problem when it creates it.</summary>
public sealed record ProblemContext
{
    /// <summary>
    /// 0 for the standard instance. Any other number asks for another of the same kind, with the same variables, drawn from
    /// <c>new RandomStream(Instance)</c>.
    /// </summary>
    public ulong Instance { get; init; }

    /// <summary>The study file's folder.</summary>
    public string Folder { get; init; } = ".";

    /// <summary>Reads options that do not come from the study file. The runner always gives one.</summary>
    public IOptionReader? OptionReader { get; init; }

    /// <summary>
    /// The time allowed for a replication. A problem that can stop itself should then return a failure; otherwise its run ends.
    /// Measure it with the <see cref="AwakeClock"/>.
    /// </summary>
    public TimeSpan? EvaluationTimeLimit { get; init; }

    /// <summary>The files and folders that its options name and whose hashes are stored, as the study file writes them.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Lets the problem warn the user, and wait without using up its time.</summary>
    public Supervisor Supervisor { get; init; } = Unsupervised;

    private static Supervisor Unsupervised { get; } = new();
}
