using ExpensiveOptBench.Reports;

namespace ExpensiveOptBench.Cli;

/// <summary>How every command that writes a results folder ends.</summary>
internal static class Conclusion
{
    /// <summary>Shows the results of runs made here, and returns the exit code that their failures call for.</summary>
    public static int Publish(ResultsFolder results)
    {
        var failed = results.Runs().Count(run => run.Status != Status.Ok);
        Show(results, failed == 0 ? "" : $" {failed} of the runs failed; `eob run --retry-failed` tries them again.");
        return failed == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    /// <summary>Prints and saves the reports, and says where they are.</summary>
    public static void Show(ResultsFolder results, string remark = "")
    {
        var report = Report.Of(results);
        Terminal.Data.Write(report.Render(ReportFormat.Table));
        report.Save();
        Terminal.Say($"Results are in {results.Path}.{remark}");
    }
}
