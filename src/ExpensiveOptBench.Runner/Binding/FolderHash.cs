namespace ExpensiveOptBench.Runner.Binding;

/// <summary>One hash of the names and contents of a folder's files, the same on every system.</summary>
internal static class FolderHash
{
    // File managers and Python write these unasked.
    private static readonly string[] Litter = [".DS_Store", "Thumbs.db", "desktop.ini", "__pycache__"];

    /// <exception cref="InputException">It cannot be read, or it holds the study's folder.</exception>
    public static string Of(string folder, string studyFolder, Func<string, string> hashOfFile)
    {
        if (Holds(folder, studyFolder))
        {
            throw new InputException(
                $"the folder {folder} holds the study itself, whose results would change it. Name the files and folders in it.");
        }

        // macOS may store an accent apart from its letter.
        var lines = Files(folder)
            .Select(file => $"{Path.GetRelativePath(folder, file).Replace('\\', '/').Normalize()}\0{hashOfFile(file)}\n");
        return InputFiles.Digest(string.Concat(lines.Order(StringComparer.Ordinal)));
    }

    /// <summary>The files at any depth, also behind links.</summary>
    public static List<string> Files(string folder)
    {
        try
        {
            return [.. Below(new DirectoryInfo(folder), [])];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder} cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Whether a path is this folder, or lies in it.</summary>
    public static bool Holds(string folder, string path) =>
        Path.GetRelativePath(folder, path) is var way && !Path.IsPathRooted(way) && way.Split('/', '\\')[0] != "..";

    private static IEnumerable<string> Below(DirectoryInfo folder, IReadOnlyList<string> enclosing)
    {
        const int Deepest = 32;
        var real = Path.TrimEndingDirectorySeparator((folder.ResolveLinkTarget(returnFinalTarget: true) ?? folder).FullName);
        if (enclosing.Contains(real) || enclosing.Count > Deepest)
        {
            throw new InputException($"{folder.FullName} is a link that leads back to a folder around it. Remove the link.");
        }

        return folder.EnumerateFileSystemInfos()
            .Where(entry => !Litter.Contains(entry.Name))
            .SelectMany(entry => entry is DirectoryInfo inner ? Below(inner, [.. enclosing, real]) : [entry.FullName]);
    }
}
