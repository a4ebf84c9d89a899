using System.Text.Json;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Workbench.Auditing;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>What a standing competition asks of its study and its folders, before anything is written.</summary>
internal static class StandingRules
{
    /// <summary>Loading a study loads its plug-ins, so this comes first.</summary>
    public static void KeepEntriesOutOfProcess(string studyPath, params string[] strangers)
    {
        var paths = File.Exists(studyPath) ? StudyFile.Read(studyPath).Member("pluginPaths")?.Children : null;
        foreach (var node in (paths ?? []).Where(node => node.Kind == JsonValueKind.String))
        {
            var plugins = InputFiles.FullPath(Path.GetDirectoryName(Path.GetFullPath(studyPath))!, node.Value.GetString()!);
            if (Array.Find(strangers, folder => Overlap(plugins, folder)) is { } reached)
            {
                throw new InputException(
                    $"{studyPath}:{node.Line}: the plug-in path {node} reaches {reached}, so entries would be loaded outside the "
                    + "sandbox. Name only your own plug-ins there.");
            }
        }
    }

    public static void Check(Study practice, string secret, string entries, CompetitionFolder folder)
    {
        CheckStudy(practice);
        if (!Directory.Exists(entries))
        {
            throw new InputException($"{entries}: there is no such folder. Give the one that holds a folder for each entry.");
        }

        if (Array.Find([secret, practice.Definition.FullPath], path => FolderHash.Holds(entries, path)) is { } exposed)
        {
            throw new InputException($"{exposed}: lies in {entries}, which is for the teams. Keep the entries by themselves.");
        }

        if (Overlap(entries, folder.Path))
        {
            throw new InputException($"--out {folder.Path} and --entries {entries}: one lies in the other. Keep them apart.");
        }

        var held = Directory.Exists(folder.Path) ? Directory.GetFileSystemEntries(folder.Path).Select(Path.GetFileName) : [];
        var isTaken = held.Any(name => !FolderLock.Owns(name!) && name != CompetitionFolder.FileName + ".partial");
        if (File.Exists(folder.Path) || (isTaken && !folder.Exists))
        {
            throw new InputException($"{folder.Path}: holds something else than a competition. Choose a new folder with --out.");
        }
    }

    public static void CheckStudy(Study practice)
    {
        if (practice.Manifest.IsOptimisation || practice.Definition.File.Parallel is { Kind: JsonValueKind.Array })
        {
            throw new InputException(
                $"{practice.Definition.Path}: a board ranks each team once. Give \"parallel\" one number, and no \"purpose\".");
        }
    }

    /// <summary>The tests compare either the repeats or the instances, whichever are more.</summary>
    public static IEnumerable<string> TooFewRuns(int repeats, int? privateInstances) =>
        Math.Max(repeats, privateInstances ?? 1) >= 5 ? [] :
        [
            $"with \"repeats\": {repeats} and --private-instances {privateInstances ?? 1}, the tests will separate hardly "
                + "anyone, so very different scores may share first place. Before you publish this hash, raise either to 5 "
                + "or more, and commit to a new secret.",
        ];

    /// <summary>The competition's copy of the practice study, but with the sandbox that the organiser now asks for.</summary>
    public static Study LoadFrozen(string path, Study practice, Secret secret)
    {
        var runtimes = Runtimes.Of(practice);
        try
        {
            var root = StudyFile.Read(path).Without("sandbox").With("sandbox", practice.Definition.Root.Stated("sandbox"));
            var frozen = new Study(Runtimes.Put(runtimes, root), path, practice.Definition.Catalogue.BuiltInFolder);
            if (secret.HashWith(frozen) == secret.Hash)
            {
                return frozen;
            }

            frozen.Dispose();
            throw new InputException("It does not give the hash that was committed to.");
        }
        catch (InputException error)
        {
            throw new InputException(
                $"{path}: the competition runs from this copy of the study, which is not whole. Put the files that it lacks, or "
                + $"that have changed, back beside it.\n{error.Message}",
                error);
        }
    }

    public static bool Overlap(string one, string other) => FolderHash.Holds(one, other) || FolderHash.Holds(other, one);
}
