using ExpensiveOptBench.Reports;
using ExpensiveOptBench.Runner.Scheduling;

namespace ExpensiveOptBench.Cli;

/// <summary>How every command that writes a results folder ends.</summary>
internal static class Conclusion
{
    /// <summary>Shows the results of runs made here, and returns the exit code that their failures call for.</summary>
    /// <param name="results">The results.</param>
    /// <param name="retry">The arguments of the command that would try the failed runs again.</param>
    public static int Publish(ResultsFolder results, IEnumerable<string> retry)
    {
        var failed = results.Runs().Count(run => run.Status != Status.Ok);
        var simulationsFailed = results.Runs().Any(run => run.FailedEvaluations > 0)
            || results.Recommendations().Any(row => row.FailedReplications > 0);
        Show(
            results,
            failed > 0 ? $" {failed} of the runs failed; `{Shell.Eob(retry)}` tries them again."
            : simulationsFailed ? $" Some simulations failed; if the cause has passed, `{Shell.Eob(retry)}` redoes them."
            : "");
        SayWhereLogsAre(results);
        return failed == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    public static void SayWhereSetAside(StudyRun run)
    {
        if (run.SetAside is { } aside)
        {
            Terminal.Say($"The earlier results are now in {aside}.");
        }
    }

    /// <summary>Names the log of the first failure that has one, or else the folder of logs if there is one.</summary>
    public static void SayWhereLogsAre(ResultsFolder results)
    {
        var folder = Path.Combine(results.Path, LogFolder.Name);
        if (Directory.Exists(folder))
        {
            var first = results.Runs().Where(run => run.Status != Status.Ok || run.FailedEvaluations > 0)
                .Select(run => Path.Combine(results.Path, LogFolder.Of(new RunKey(run.Problem, run.Optimiser, run.Repeat))))
                .FirstOrDefault(File.Exists);
            Terminal.Say(
                $"Prints and stack traces are in {folder}." + (first is null ? "" : $" The first failure's log is {first}"));
        }
    }

    /// <summary>The command as it was typed, but for <c>--fresh</c>, which would start again.</summary>
    public static List<string> Resuming() =>
        [.. Environment.GetCommandLineArgs().Skip(1).Where(word => word.Split('=', ':')[0] != CommonOptions.Fresh.Name)];

    /// <summary>The command as it was typed, with <c>--retry-failed</c>.</summary>
    public static IEnumerable<string> Retry(ParseResult parsed)
    {
        const string Flag = "--retry-failed";
        var typed = Resuming();
        var end = typed.IndexOf("--") is >= 0 and var escape ? escape : typed.Count;
        return parsed.GetValue<bool>(Flag) ? typed : [.. typed[..end], Flag, .. typed[end..]];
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
