using ExpensiveOptBench.Workbench.Auditing;

namespace ExpensiveOptBench.Cli;

/// <summary>How every command that audits something ends.</summary>
internal static class FindingsDisplay
{
    private const int MostShown = 30;

    /// <summary>Prints the findings, and returns the exit code.</summary>
    public static int Show(Findings findings)
    {
        Print("ok", findings.Passed);
        Print("not checked", findings.Unchecked);
        Print("FAULT", findings.Faults);
        Terminal.Print(findings.Faults.Count == 0 ? "No fault was found." : $"Faults found: {findings.Faults.Count}.");
        return findings.Faults.Count == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private static void Print(string mark, List<string> findings)
    {
        var rest = findings.Count > MostShown ? $"... and {findings.Count - MostShown} more." : null;
        foreach (var finding in findings.Take(MostShown).Append(rest).OfType<string>())
        {
            foreach (var (n, line) in finding.Split('\n').Index())
            {
                Terminal.Print($"{(n == 0 ? mark : ""),-13}{line}");
            }
        }
    }
}
