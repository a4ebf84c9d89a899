using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Workbench.Authoring;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>What an organiser hands to the teams: the practice study, an example entry in two languages, and a guide.</summary>
internal static class StarterKit
{
    /// <returns>Warnings.</returns>
    /// <exception cref="InputException">Something is in the way, or the study is a final.</exception>
    public static List<string> Write(Study practice, string folder)
    {
        StandingRules.CheckStudy(practice);
        if (practice.Manifest.Confidential)
        {
            throw new InputException($"{practice.Definition.Path}: is confidential. A kit takes the practice study.");
        }

        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new InputException($"{folder} already exists, and nothing is overwritten. Choose another folder with --out.");
        }

        var study = new StudyCopy(practice);
        study.WriteTo(Path.Combine(folder, "practice"));
        var builtIns = new PluginCatalogue(practice.Definition.Catalogue.BuiltInFolder);
        new Scaffold(PluginKind.Optimiser, Path.Combine(folder, "csharp"), builtIns).Write();
        var python = Directory.CreateDirectory(Path.Combine(folder, "python")).FullName;
        File.WriteAllText(Path.Combine(python, "entry.json"), Scaffold.Template("entry.json"));
        File.WriteAllText(Path.Combine(python, "search.py"), Scaffold.Template("search.py"));
        File.WriteAllText(
            Path.Combine(folder, "README.md"),
            Scaffold.Template("kit.md").Replace("{{study}}", Shell.Quote($"practice/{study.StudyFile}"))
                + AboutRuntimes(practice.Definition.File.Runtimes));
        return practice.Definition.File.Runtimes.Count == 0 ? study.Warnings :
        [
            .. study.Warnings,
            "the study's runtimes are not copied, though the kit shows their paths. Tell the teams how to get the same ones.",
        ];
    }

    private static string AboutRuntimes(IReadOnlyList<string> runtimes) => runtimes.Count == 0 ? "" : $"""

        ## Runtimes

        On the organiser's machine your entry can also use these folders, and the `bin` of each comes first on its `PATH`:

        {string.Join('\n', runtimes.Select(runtime => $"    {Shell.Quote(runtime)}"))}

        They are not in the kit. Ask the organiser what they hold, and give the check your own copy of each with `--runtime DIR`.

        """;
}
