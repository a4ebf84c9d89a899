namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>What exports to other tools' files have in common.</summary>
internal static class Export
{
    private const int NamesShown = 3;

    private static readonly string[] FileEndings =
        [".xlsx", ".xls", ".ods", ".csv", ".tsv", ".txt", ".json", ".dat", ".parquet", ".zip", ".gz", ".html", ".md", ".pdf"];

    /// <summary>Writes a new folder, which appears whole or not at all.</summary>
    public static void Into(string folder, Action<string> write)
    {
        if (!Directory.Exists(folder) && FileEndings.Contains(Path.GetExtension(folder), StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"--out {folder}: looks like a file's name, but this command writes a folder of files. Give a folder's name, "
                + $"such as {Path.ChangeExtension(folder, null)}. For the leaderboard in one file, use `eob report`.");
        }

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

    /// <summary>The unit of budget, counted from 1, in which a run's spending reached this sum.</summary>
    public static long UnitOf(double spent) => Math.Max(1, (long)Math.Ceiling(spent));

    /// <summary>The first few names, for a message that must stay short however large the study is.</summary>
    public static string Some(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(NamesShown).Select(name => $"\"{name}\""))
        + (names.Count > NamesShown ? $" and {names.Count - NamesShown} more" : "");
}
