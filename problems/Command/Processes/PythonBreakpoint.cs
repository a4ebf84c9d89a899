namespace ExpensiveOptBench.Problems.Command;

/// <summary>Python's debugger would read its commands from the pipe that carries the points, so it gets our own hook.</summary>
internal static class PythonBreakpoint
{
    private static readonly string Folder =
        Path.Combine(Path.GetDirectoryName(typeof(PythonBreakpoint).Assembly.Location) ?? "", "python");

    /// <summary>A debugger that the user has chosen stays. Programs in other languages take no notice.</summary>
    public static void Redirect(IDictionary<string, string?> environment)
    {
        if (environment.TryAdd("PYTHONBREAKPOINT", "eob_breakpoint.enter"))
        {
            environment.TryGetValue("PYTHONPATH", out var own);
            environment["PYTHONPATH"] = string.IsNullOrEmpty(own) ? Folder : own + Path.PathSeparator + Folder;
        }

        if (RunOutput.IsForeground)
        {
            environment.TryAdd("PYTHONUNBUFFERED", "1");
        }
    }

    /// <summary>What to add to the output of a program that has failed, if it shows the prompt of <c>pdb</c>.</summary>
    public static string Advice(string output) =>
        output.Contains("(Pdb) ", StringComparison.Ordinal) && !RunOutput.IsForeground
            ? "\nA debugger has no terminal here. Use breakpoint(), and `eob run --foreground`."
            : "";
}
