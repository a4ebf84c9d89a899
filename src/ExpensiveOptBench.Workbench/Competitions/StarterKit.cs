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
            Scaffold.Template("kit.md").Replace("{{study}}", Shell.Quote($"practice/{study.StudyFile}")));
        return study.Warnings;
    }
}
