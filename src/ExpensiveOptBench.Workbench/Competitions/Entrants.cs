using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>
/// The entries to a competition: one folder each, holding a built optimiser, and labelled by that folder's name.
/// </summary>
internal static class Entrants
{
    /// <summary>The optimisers' ids and labels, in the order of their folders' names.</summary>
    /// <exception cref="InputException">An entry is empty or broken, or would take the place of another plug-in.</exception>
    public static List<(string Id, string Label)> In(string folder, Study practice)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException($"{folder}: there is no such folder. Give the one that holds a folder for each entry.");
        }

        var (builtIns, diagnostics) = (practice.Definition.Catalogue.BuiltInFolder, new Diagnostics(null));
        var inside = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) + Path.DirectorySeparatorChar;
        var taken = new PluginCatalogue(builtIns).All(PluginKind.Optimiser)
            .Concat(practice.Definition.OwnPlugins.Where(plugin => plugin.Kind == PluginKind.Optimiser))
            .Where(plugin => !plugin.Assembly.Path.StartsWith(inside, StringComparison.Ordinal)).ToList();
        List<(string, string)> entrants = [];
        foreach (var entry in Directory.GetDirectories(folder, "*", new EnumerationOptions()).Order(StringComparer.Ordinal))
        {
            var catalogue = new PluginCatalogue(builtIns);
            var declared = catalogue.Loadable(catalogue.Add(Path.GetFullPath(entry)))
                .DistinctBy(plugin => (plugin.Kind, plugin.Id)).ToList();
            if (Fault(declared, catalogue, taken) is { } fault)
            {
                diagnostics.Add(null, $"{entry}: {fault} Have it mended, or take the entry out.");
            }

            var name = Path.GetFileName(entry);
            entrants.AddRange(declared.Select(plugin => (plugin.Id, declared.Count == 1 ? name : $"{name}/{plugin.Id}")));
            taken.AddRange(declared);
        }

        diagnostics.ThrowIfAny();
        return entrants;
    }

    // A user's plug-in wins over a built-in of the same id, so an entry could otherwise replace a problem or a rival.
    private static string? Fault(List<Plugin> declared, PluginCatalogue catalogue, List<Plugin> taken) =>
        declared.Count == 0 ? $"no optimiser could be loaded from it ({string.Join(' ', catalogue.Warnings)})."
        : declared.Find(plugin => plugin.Kind == PluginKind.Problem) is { } problem
            ? $"it declares the {problem}, and an entry may only hold optimisers."
        : taken.Find(other => declared.Exists(plugin => plugin.Id == other.Id)) is { } rival
            ? $"the id \"{rival.Id}\" is already taken, by {(rival.Assembly.BuiltIn ? "a built-in" : rival.Assembly.Path)}."
            : null;
}
