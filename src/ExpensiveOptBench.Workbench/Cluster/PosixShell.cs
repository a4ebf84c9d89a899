namespace ExpensiveOptBench.Workbench.Cluster;

/// <summary>Writes commands for a script, or for a user to paste.</summary>
internal static class PosixShell
{
    /// <summary>Words as the shell must be given them to leave them as they are.</summary>
    public static string Quote(params IEnumerable<string> words) => string.Join(' ', words.Select(word =>
        word.Length > 0 && word.All(letter => char.IsLetterOrDigit(letter) || "-_./=:,%+".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''")}'"));
}
