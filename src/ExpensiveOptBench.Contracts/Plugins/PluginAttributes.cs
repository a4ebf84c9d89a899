namespace ExpensiveOptBench.Contracts;

/// <summary>
/// Marks a class as a plug-in. Its one public constructor may take its context, a record of options, both or neither.
/// </summary>
public abstract class PluginAttribute : Attribute
{
    private protected PluginAttribute(string id, string version, string summary) =>
        (Id, Version, Summary) = (id, version, summary);

    /// <summary>The name that study files use.</summary>
    public string Id { get; }

    /// <summary>Raise it whenever the same seeds would give other results.</summary>
    public string Version { get; }

    /// <summary>One line for <c>eob list</c>.</summary>
    public string Summary { get; }

    /// <summary>
    /// Whether it leaves work to another program or a native library, whose last digits may differ between platforms. An audit
    /// assumes as much of every plug-in that is not built in.
    /// </summary>
    public bool DependsOnPlatform { get; set; }
}

/// <summary>Marks an <see cref="IProblem"/> as a plug-in.</summary>
/// <param name="id">The name that study files use.</param>
/// <param name="version">Raise it whenever the same seeds would give other results.</param>
/// <param name="summary">One line for <c>eob list</c>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ProblemAttribute(string id, string version, string summary) : PluginAttribute(id, version, summary)
{
    /// <summary>
    /// Whether <see cref="ProblemContext.Instance"/> gives other instances, so that a competition can hide one.
    /// </summary>
    public bool HasInstances { get; set; }
}

/// <summary>Marks an <see cref="IOptimiser"/> as a plug-in.</summary>
/// <param name="id">The name that study files use.</param>
/// <param name="version">Raise it whenever the same seeds would give other results.</param>
/// <param name="summary">One line for <c>eob list</c>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class OptimiserAttribute(string id, string version, string summary) : PluginAttribute(id, version, summary)
{
    /// <summary>What a problem must offer. Other problems are skipped, with the reason.</summary>
    public Needs Needs { get; set; }

    /// <summary>Whether an <see cref="IThresholdOptimiser"/> can minimise too.</summary>
    public bool EntersAnyGoal { get; set; }

    /// <summary>
    /// Whether its recommendation takes account of <see cref="OptimiserContext.History"/>. If not, the runner keeps the
    /// history's best point until the optimiser recommends one that was not observed to be worse.
    /// </summary>
    public bool UsesHistory { get; set; }
}

/// <summary>What an optimiser needs of a problem. For anything finer, implement <see cref="ISelective{TOptions}"/>.</summary>
[Flags]
public enum Needs
{
    /// <summary>Any problem will do.</summary>
    None = 0,

    /// <summary>A fidelity cheaper than the top one.</summary>
    LowFidelity = 1,

    /// <summary>No categorical variable with more than one choice.</summary>
    NumericVariables = 2,

    /// <summary>No linear constraints.</summary>
    BoxOnly = 4,
}
