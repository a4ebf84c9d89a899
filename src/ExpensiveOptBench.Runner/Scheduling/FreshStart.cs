using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>Sets a folder's results aside, so that a study can start again there. Nothing is ever deleted.</summary>
internal static class FreshStart
{
    /// <summary>
    /// Where the folder's results would go: beside it, so that its paths to the study still hold. Null if it has none.
    /// </summary>
    /// <exception cref="ResultsException">The study needs what the folder holds.</exception>
    public static string? Destination(Study study, string folder)
    {
        if (!HoldsResults(folder))
        {
            return null;
        }

        FolderContents.RefuseAsHistory(folder, study.Definition.Histories);
        var plain = Path.TrimEndingDirectorySeparator(folder);
        var real = Directory.ResolveLinkTarget(Path.GetFullPath(plain), returnFinalTarget: true)?.FullName ?? plain;
        string[] needed = [study.Definition.Folder, Environment.CurrentDirectory];
        if (needed.Any(place => FolderHash.Holds(folder, place) || FolderHash.Holds(real, place)))
        {
            throw new ResultsException(
                $"{folder}: holds the study file or the current folder, so --fresh cannot set it aside. "
                + "Choose another folder with --out.");
        }

        var name = Path.TrimEndingDirectorySeparator(Path.GetFileName(real) is "." or ".." ? Path.GetFullPath(real) : real);
        return Enumerable.Range(1, int.MaxValue).Select(n => $"{name}.old-{n}").First(path => !Path.Exists(path));
    }

    /// <summary>For the holder of the folder's lock, whose files stay. Returns the <see cref="Destination"/>.</summary>
    public static string? SetAside(Study study, string folder)
    {
        if (Destination(study, folder) is not { } aside)
        {
            return null;
        }

        // The manifest goes first: if this is cut short, the rest is refused as a stranger's, and never taken for the whole.
        var names = Directory.GetFileSystemEntries(folder).Select(path => Path.GetFileName(path))
            .Where(name => !FolderLock.Owns(name))
            .OrderBy(name => name != Manifest.FileName);
        Stack<string> moved = [];
        try
        {
            Directory.CreateDirectory(aside);
            foreach (var name in names)
            {
                Directory.Move(Path.Combine(folder, name), Path.Combine(aside, name));
                moved.Push(name);
            }

            return aside;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            moved.ToList().ForEach(name => Directory.Move(Path.Combine(aside, name), Path.Combine(folder, name)));
            if (Directory.Exists(aside))
            {
                Directory.Delete(aside, recursive: false);
            }

            throw new ResultsException(
                $"{folder}: cannot be set aside as {aside} ({error.Message}). Choose another folder with --out.", error);
        }
    }

    // Other programs also have a manifest.json. A damaged one of ours is known by the journal beside it.
    private static bool HoldsResults(string folder)
    {
        try
        {
            return Manifest.ExistsIn(folder) && Manifest.Read(folder) is not null;
        }
        catch (ResultsException)
        {
            var journals = new JournalFolder(folder);
            return journals.Exists && Directory.EnumerateFiles(journals.Path, "*.journal").Any();
        }
    }
}
