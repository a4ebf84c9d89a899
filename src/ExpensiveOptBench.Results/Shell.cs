namespace ExpensiveOptBench.Results;

/// <summary>Writes commands for a script, or for a user to paste.</summary>
internal static class Shell
{
    /// <summary>Words as a POSIX shell must be given them to leave them as they are.</summary>
    public static string Quote(params IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => IsPlain(word, "-_./=:,%+") ? word : $"'{word.Replace("'", @"'\''")}'"));

    /// <summary>A call of eob for this system's shell.</summary>
    public static string Eob(IEnumerable<string> arguments) => "eob " + (OperatingSystem.IsWindows()
        ? string.Join(' ', arguments.Select(word => IsPlain(word, @"-_./\:=") ? word : $"\"{word.Replace("\"", "\"\"")}\""))
        : Quote(arguments));

    private static bool IsPlain(string word, string marks) =>
        word.Length > 0 && word.All(letter => char.IsLetterOrDigit(letter) || marks.Contains(letter));
}
