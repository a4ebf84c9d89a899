using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>How a study names a team's entry: as a folder for the built-in that runs it in a process of its own.</summary>
internal static class EntryStudy
{
    private const string Key = "optimisers";

    /// <summary>A study at the practice study's place, whose only optimiser is the entry.</summary>
    public static Study Alone(SourceNode root, Study practice, string team, string folder) =>
        Beside(root.Without(Key), practice, team, folder);

    /// <summary>The same, but the study's own optimisers stay.</summary>
    public static Study Beside(SourceNode root, Study practice, string team, string folder)
    {
        var (definition, plugin) = (practice.Definition, practice.Definition.Catalogue.EntryPlugin);
        var options = new Dictionary<string, string> { [plugin.FolderKey] = PathFrom(definition.Folder, folder) };
        var choice = SourceNode.From(new { use = plugin.Id, @as = team, options });
        var optimisers = SourceNode.ListOf([.. root.Member(Key)?.Children ?? [], choice], line: 0);
        return new(root.With(Key, optimisers), definition.Path, definition.Catalogue.BuiltInFolder);
    }

    /// <summary>Whether a stored optimiser, of a study in <paramref name="home"/>, is the entry in a folder, alone.</summary>
    public static bool Runs(PluginEntry optimiser, string home, string folder, Study practice) =>
        practice.Definition.Catalogue.EntryPlugin is var (id, key) && (optimiser.Id, optimiser.BuiltIn) == (id, true)
        && optimiser.Options is { } options && SourceNode.Of(options).Children is [var only]
        && only.Key == key && only.Value.ToString() == PathFrom(home, folder);

    /// <summary>Asks with an empty entry, so that a refusal comes before anything is taken in or simulated.</summary>
    /// <exception cref="InputException">No sandbox can be had, or it would show one of the paths.</exception>
    public static void RequireSandbox(Study practice, params string[] hidden)
    {
        var empty = Directory.CreateTempSubdirectory("eob-");
        try
        {
            using var study = Alone(practice.Definition.Root, practice, "a team", empty.FullName);
            study.Definition.RequireSandbox(hidden);
        }
        finally
        {
            empty.Delete();
        }
    }

    private static string PathFrom(string home, string folder) => Path.GetRelativePath(home, folder).Replace('\\', '/');
}
