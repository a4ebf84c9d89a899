namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>What exports to other tools' files have in common.</summary>
internal static class Export
{
    /// <summary>Writes a new folder, which appears whole or not at all.</summary>
    public static void Into(string folder, Action<string> write)
    {
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new InputException($"{folder}: is not an empty folder, so it is left alone. Choose a new one with --out.");
        }

        var target = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        var draft = Directory.CreateDirectory($"{target}.partial-{Environment.ProcessId}");
        try
        {
            write(draft.FullName);
            if (Directory.Exists(target))
            {
                Directory.Delete(target);
            }

            draft.MoveTo(target);
        }
        catch
        {
            draft.Delete(recursive: true);
            throw;
        }
    }

    /// <summary>
    /// A label's letters and digits. Labels that differ may give the same, so a file's name needs a number too.
    /// </summary>
    public static string Plain(string label) =>
        new([.. label.Take(40).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-')]);
}
