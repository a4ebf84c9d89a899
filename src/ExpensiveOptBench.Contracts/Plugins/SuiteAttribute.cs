namespace ExpensiveOptBench.Contracts;

/// <summary>Declares a named list of problems, which a study includes with <c>{ "suite": "ID" }</c>.</summary>
/// <param name="id">The name that study files use.</param>
/// <param name="version">Raise it whenever the list changes.</param>
/// <param name="summary">One line for <c>eob list</c>.</param>
/// <param name="problems">A JSON list, as under a study's <c>problems</c>. It may use <c>vary</c>, but no other suite.</param>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class SuiteAttribute(string id, string version, string summary, string problems) : Attribute
{
    /// <summary>The name that study files use.</summary>
    public string Id { get; } = id;

    /// <summary>Raise it whenever the list changes.</summary>
    public string Version { get; } = version;

    /// <summary>One line for <c>eob list</c>.</summary>
    public string Summary { get; } = summary;

    /// <summary>A JSON list, as under a study's <c>problems</c>.</summary>
    public string Problems { get; } = problems;
}
