using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Workbench.Authoring;

/// <summary>What <c>eob list</c> says of one suite. The property names are the keys of its JSON.</summary>
internal sealed record SuiteListing(string Id, string Version, string Summary, bool BuiltIn, IReadOnlyList<string> Problems)
{
    /// <exception cref="InputException">Its declaration has errors.</exception>
    public static SuiteListing Of(Suite suite, PluginCatalogue catalogue)
    {
        var diagnostics = new Diagnostics($"{suite.Assembly.Path}: its suite \"{suite.Id}\"");
        var sweep = new Sweep(PluginKind.Problem, catalogue, diagnostics);
        var entries = suite.Entries(line: 0).Select(EntryNode.InFull).SelectMany(sweep.Expand);
        List<string> labels = [.. entries.Select(EntryNode.Label).OfType<string>()];
        diagnostics.ThrowIfAny();
        return new(suite.Id, suite.Version, suite.Summary, suite.Assembly.BuiltIn, labels);
    }
}
