namespace ExpensiveOptBench.Problems.Command;

/// <summary>Brings the study's files into a private folder.</summary>
internal static class FileCopy
{
    public static string Place(string folder, string name)
    {
        var path = Path.Combine(folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    // What a link leads to is copied, so that nothing written in the folder lands outside it.
    public static void Copy(string source, string target)
    {
        if (!Directory.Exists(source))
        {
            File.Copy(source, target, overwrite: true);
            new FileInfo(target).IsReadOnly = false;
            return;
        }

        Directory.CreateDirectory(target);
        foreach (var entry in Directory.EnumerateFileSystemEntries(source))
        {
            Copy(entry, Path.Combine(target, Path.GetFileName(entry)));
        }
    }

    // Windows lets only administrators make links, and some file systems have none.
    public static void Link(string source, string target)
    {
        try
        {
            if (!OperatingSystem.IsWindows())
            {
                File.CreateSymbolicLink(target, source);
                return;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A copy will do.
        }

        Copy(source, target);
    }
}
