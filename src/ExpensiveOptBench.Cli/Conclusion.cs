using ExpensiveOptBench.Reports;

namespace ExpensiveOptBench.Cli;

/// <summary>How every command that writes a results folder ends.</summary>
internal static class Conclusion
{
    /// <summary>Prints and saves the reports, and returns the exit code.</summary>
    public static int Publish(ResultsFolder results)
    {
        var report = Report.Of(results);
        Terminal.Data.Write(report.Render(ReportFormat.Table));
        report.Save();
        var failed = results.Runs().Count(run => run.Status != Status.Ok);
        Terminal.Say(
            $"Results are in {results.Path}."
                + (failed == 0 ? "" : $" {failed} of the runs failed; `eob run --retry-failed` tries them again."));
        return failed == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
