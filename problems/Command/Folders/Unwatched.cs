using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>What changes in a study's folder without carrying a simulator's values: our files, caches and litter.</summary>
internal static partial class Unwatched
{
    /// <param name="entry">A file or a folder.</param>
    /// <param name="amongResults">Whether the folder around it is also a results folder.</param>
    public static bool Includes(FileSystemInfo entry, bool amongResults) =>
        entry.Name is LockFolder.Name or PrivateFolders.Name || Litter().IsMatch(entry.Name) || OwnLogs.Include(entry)
        || (amongResults && Results().IsMatch(entry.Name));

    public static bool HoldsResults(FileSystemInfo[] inside) =>
        Has(inside, "manifest.json") && (Has(inside, ".lock") || Has(inside, "runs.parquet"));

    /// <summary>When a folder of results, of Slurm's logs or of packages was made, roughly; null for any other.</summary>
    public static DateTime? SinceWhen(DirectoryInfo folder, FileSystemInfo[] inside) =>
        HoldsResults(inside) || Has(inside, "submission.json") || Has(inside, "pyvenv.cfg") || Has(inside, "conda-meta")
            ? (Array.Find(inside, entry => entry.Name == ".lock") ?? folder).LastWriteTimeUtc
            : null;

    private static bool Has(FileSystemInfo[] inside, string name) => Array.Exists(inside, entry => entry.Name == name);

    [GeneratedRegex(
        """
        ^( __pycache__ | node_modules | nohup\.out | slurm-.*\.out | Thumbs\.db | \..*\.sw[a-p] | \.\#.* | \#.*\# | .*~
         | \.(git|hg|svn|idea|vs|vscode|cache|dotnet|mypy_cache|pytest_cache|ruff_cache|ipynb_checkpoints|Rproj\.user|DS_Store) )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Litter();

    [GeneratedRegex(@"^(journal|logs|manifest\.json.*|.*\.parquet.*|\..*)$", RegexOptions.ExplicitCapture)]
    private static partial Regex Results();
}
