using System.Text.Json;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>A study file with the plug-ins, programs and data that it names, copied so that its relative paths hold.</summary>
internal sealed class StudyCopy
{
    private readonly SortedSet<string> files = new(StringComparer.Ordinal);
    private readonly SortedSet<string> folders = new(StringComparer.Ordinal);
    private readonly string home;
    private readonly string top;

    /// <exception cref="InputException">The copy would hold a competition's secrets.</exception>
    public StudyCopy(Study study)
    {
        var definition = study.Definition;
        (home, top) = (definition.Folder, definition.Folder);
        files.Add(definition.FullPath);
        var data = study.Manifest.Problems.Concat(study.Manifest.Optimisers)
            .SelectMany(entry => new[] { entry.Files, entry.ImpliedFiles, entry.UnlistedFiles })
            .SelectMany(hashes => hashes?.Keys ?? [])
            .Concat(definition.File.Problems.SelectMany(problem => new[]
            {
                problem.History, problem.Anchors is { Kind: JsonValueKind.String } anchors ? anchors.Value.GetString() : null,
            }).OfType<string>());
        Find(data).ForEach(path => files.UnionWith(Directory.Exists(path) ? FolderHash.Files(path) : [path]));
        foreach (var path in Find(definition.File.PluginPaths))
        {
            AddPlugins(Directory.Exists(path) ? path : Path.GetDirectoryName(path)!);
            definition.OwnPlugins.Select(plugin => Path.GetDirectoryName(plugin.Assembly.Path)!).Distinct()
                .Where(folder => FolderHash.Holds(path, folder)).ToList().ForEach(AddPlugins);
        }

        if (files.FirstOrDefault(file => Path.GetFileName(file) == CompetitionFolder.FileName || Secret.IsIn(file)) is { } hidden)
        {
            throw new InputException($"{hidden}: lies among the study's plug-ins or data, which are published. Move it away.");
        }

        while (!files.Concat(folders).All(path => FolderHash.Holds(top, path)))
        {
            top = Path.GetDirectoryName(top)!;
        }

        StudyFile = Path.GetRelativePath(top, definition.FullPath).Replace('\\', '/');
    }

    /// <summary>The study file's path within the copy.</summary>
    public string StudyFile { get; }

    /// <summary>About the files that stay behind.</summary>
    public List<string> Warnings { get; } = [];

    public void WriteTo(string folder)
    {
        string Copy(string path) => Path.Combine(folder, Path.GetRelativePath(top, path));
        foreach (var inner in folders.Select(Copy).Concat(files.Select(file => Path.GetDirectoryName(Copy(file))!)))
        {
            Directory.CreateDirectory(inner);
        }

        foreach (var file in files)
        {
            // The copy of a read-only file could not be written over.
            File.Delete(Copy(file));
            File.Copy(file, Copy(file));
        }
    }

    private List<string> Find(IEnumerable<string> written)
    {
        var existing = written.Distinct().Where(path => Path.Exists(InputFiles.FullPath(home, path))).ToLookup(Path.IsPathRooted);
        Warnings.AddRange(existing[true].Select(path =>
            $"the study names {path} by an absolute path, so it is not copied, and others will need it at that place."));
        return [.. existing[false].Select(path => Path.TrimEndingDirectorySeparator(InputFiles.FullPath(home, path)))];
    }

    // A plug-in may read any file of its own folder. But a folder around the study also holds the organiser's other things.
    private void AddPlugins(string folder)
    {
        folders.Add(folder);
        files.UnionWith(FolderHash.Holds(folder, home)
            ? Directory.GetFiles(folder).Where(file =>
                Path.GetExtension(file) is ".dll" or ".so" or ".dylib" || file.EndsWith(".deps.json", StringComparison.Ordinal))
            : FolderHash.Files(folder));
    }
}
