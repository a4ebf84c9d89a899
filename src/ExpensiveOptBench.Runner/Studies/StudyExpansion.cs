using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>
/// Writes a study's suites and sweeps out as plain entries. A manifest stores the result, so its runs can be made again whatever
/// becomes of a suite.
/// </summary>
internal static class StudyExpansion
{
    /// <summary>A study with neither is returned as it is. Errors go to <paramref name="diagnostics"/>.</summary>
    public static SourceNode Of(SourceNode root, PluginCatalogue catalogue, Diagnostics diagnostics)
    {
        var sweep = new Sweep(PluginKind.Problem, catalogue, diagnostics);
        var suites = new SuiteEntry(catalogue, sweep, diagnostics);
        root = Expand(root, "problems", entry => suites.Expand(entry).SelectMany(sweep.Expand));
        return Expand(root, "optimisers", new Sweep(PluginKind.Optimiser, catalogue, diagnostics).Expand);
    }

    private static SourceNode Expand(SourceNode root, string key, Func<SourceNode, IEnumerable<SourceNode>> expand)
    {
        if (root.Member(key) is not { Kind: JsonValueKind.Array } list)
        {
            return root;
        }

        List<SourceNode> entries = [.. list.Children.SelectMany(expand)];
        return entries.SequenceEqual(list.Children) ? root : root.With(key, SourceNode.ListOf(entries, list.Line));
    }
}
