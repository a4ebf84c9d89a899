using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Workbench.Conformance;

/// <summary>The checks for one plug-in, with the options that it was given.</summary>
internal sealed record ConformanceSuite(string Subject, IReadOnlyList<Check> Checks)
{
    /// <summary>Whether it is the suite of the plug-in with this id, or of the entry with this label.</summary>
    public bool IsOf(string name) => Subject.EndsWith($"\"{name}\"", StringComparison.Ordinal);

    /// <summary>A plug-in with its default options.</summary>
    public static ConformanceSuite Of(Plugin plugin, PluginCatalogue catalogue)
    {
        var scope = new BindingScope(catalogue, Environment.CurrentDirectory, new Diagnostics(null));
        try
        {
            if (plugin.Class.Options.Members.FirstOrDefault(member => member.IsRequired) is { } required)
            {
                return Only(
                    plugin,
                    CheckResult.Skip($"it needs the option \"{required.Key}\". Check it through a study file that gives it"));
            }

            var configured = Configured.Bind(plugin, null, scope);
            scope.Diagnostics.ThrowIfAny();
            return Of(plugin.ToString(), configured!, catalogue, scope.Folder);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return Only(plugin, CheckResult.Of(Failures.Describe(error)));
        }
    }

    /// <summary>Every entry of a study that has been checked for errors.</summary>
    public static IEnumerable<ConformanceSuite> Of(StudyDefinition study) =>
        study
            .File.Problems.Select(choice => (Kind: PluginKind.Problem, Choice: (Choice)choice))
            .Concat(study.File.Optimisers.Select(choice => (Kind: PluginKind.Optimiser, Choice: (Choice)choice)))
            .Select(entry =>
                Of(
                    $"{Plugin.Noun(entry.Kind)} \"{entry.Choice.Label}\"",
                    study.Configure(entry.Kind, entry.Choice)!,
                    study.Catalogue,
                    study.Folder));

    private static ConformanceSuite Of(string subject, Configured plugin, PluginCatalogue catalogue, string folder) =>
        new(
            subject,
            [
                .. plugin.Plugin.Kind == PluginKind.Problem
                    ? new ProblemChecks(plugin, folder).All()
                    : new OptimiserChecks(plugin, catalogue, folder).All(),
            ]);

    private static ConformanceSuite Only(Plugin plugin, CheckResult result) =>
        new(plugin.ToString(), [new("loads with its default options", () => result)]);
}
