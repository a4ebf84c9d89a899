using System.Diagnostics;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>How a user's program is started, so that each word of its command reaches it as one argument.</summary>
internal static class ProgramStart
{
    /// <summary>All three of its streams are pipes.</summary>
    public static ProcessStartInfo Of(
        IReadOnlyList<string> command, string folder, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = IsBatchFile(command[0]) ? ThroughCmd(command) : new(command[0], command.Skip(1));
        start.WorkingDirectory = folder;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // It tells a program whether a debugger of its own may prompt on the terminal.
        start.Environment["EOB_FOREGROUND"] = RunOutput.IsForeground ? "1" : "0";
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        PythonBreakpoint.Redirect(start.Environment);
        return start;
    }

    public static bool IsBatchFile(string program) =>
        OperatingSystem.IsWindows() && Path.GetExtension(program).ToLowerInvariant() is ".cmd" or ".bat";

    // Windows would hand the line to cmd.exe unquoted, where a&b is two commands. /d skips the user's AutoRun commands, /v:off
    // keeps ! as text, and /s takes off just the outer quotes. What quotes cannot protect was refused when the study was read.
    private static ProcessStartInfo ThroughCmd(IReadOnlyList<string> command) => new(
        Path.Combine(Environment.SystemDirectory, "cmd.exe"),
        $"/d /v:off /s /c \"{string.Join(' ', command.Select(Quoted))}\"");

    // Backslashes before the closing quote are doubled, for a program to which the batch file passes its arguments on.
    private static string Quoted(string word) =>
        word.Length > 0 && word.All(letter => char.IsLetterOrDigit(letter) || @"-+_./\:".Contains(letter))
            ? word
            : $"\"{word}{word[word.TrimEnd('\\').Length..]}\"";
}
