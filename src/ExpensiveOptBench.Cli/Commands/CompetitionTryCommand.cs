using ExpensiveOptBench.Reports;
using ExpensiveOptBench.Workbench.Auditing;
using ExpensiveOptBench.Workbench.Competitions;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class CompetitionTryCommand : Command
{
    private const int LogLinesShown = 30;

    private readonly Argument<string> practice = CompetitionOptions.Practice();
    private readonly Argument<string> folder = new("folder") { Description = "The entry that you mean to send." };
    private readonly Option<int> workers = CommonOptions.Workers();
    private readonly Option<string[]> runtimes = CompetitionOptions.Runtimes();
    private readonly Option<bool> full =
        new("--full") { Description = "Make every repeat, and rank the entry among the baselines." };

    public CompetitionTryCommand()
        : base("try", "Check an entry before sending it: run it on the practice study, in the organiser's sandbox and limits.")
    {
        Add(practice);
        Add(folder);
        Array.ForEach<Option>([full, runtimes, workers], Add);
        SetAction(Run);
    }

    private static bool Show(ResultsFolder results)
    {
        var runs = results.Runs().Where(run => run.Optimiser == Tryout.Label).ToList();
        var skipped = results.Manifest.Skipped.Where(pair => pair.Optimiser == Tryout.Label).ToList();
        skipped.ForEach(pair => Terminal.Print($"FAILED   {pair.Problem}: it must be entered, but {pair.Reason}."));
        foreach (var same in runs.GroupBy(run => run.Problem))
        {
            Terminal.Print(same.FirstOrDefault(run => run.Status != Status.Ok) is { } run
                ? $"FAILED   {same.Key}: {run.Error}"
                : $"ok       {same.Key}: value {Terminal.Number(same.Average(one => one.Value))}, "
                    + $"{Terminal.Number(same.Max(one => one.OptimiserSeconds), 3)} s in the optimiser");
        }

        var failed = runs.FindAll(run => run.Status != Status.Ok);
        var logs = failed.Select(run =>
            Path.Combine(results.Path, LogFolder.Of(new RunKey(run.Problem, run.Optimiser, run.Repeat))));
        if (logs.FirstOrDefault(File.Exists) is { } log)
        {
            Terminal.Say(string.Join('\n', File.ReadLines(log).TakeLast(LogLinesShown).Prepend("A failed run's log ends:")));
        }

        return failed.Count + skipped.Count == 0;
    }

    private static bool Repeats(Tryout tryout, ResultsFolder first, RunSettings settings)
    {
        using var second = CompetitionOptions.Execute(tryout.Study, tryout.Again(settings), failuresShown: 0);
        var breaches = Repetition.Breaches(tryout.Study, first, second);
        breaches.ForEach(breach => Terminal.Print($"FAILED   {breach.Run.Problem}: a second run differs. {breach.Difference}"));
        Terminal.Print(breaches.Count == 0
            ? "ok       A second run with the same seed showed no randomness of the entry's own."
            : "The entry does not repeat itself, so no one could audit its score. Take every random number from the seed that it "
                + "is given, and let no choice depend on the clock.");
        return breaches.Count == 0;
    }

    private int Run(ParseResult parsed)
    {
        using var study = CommonOptions.LoadStudy(parsed.GetRequiredValue(practice));
        StandingRules.CheckStudy(study);
        using var tryout = new Tryout(
            study, parsed.GetRequiredValue(folder), parsed.GetValue(full), CompetitionOptions.Folders(parsed, runtimes));
        Terminal.Warn(tryout.Lacking.Select(runtime =>
            $"the organiser offers the runtime {runtime}, which this machine lacks, so the entry is tried without it. Name your "
            + "own copy with --runtime."));
        Terminal.Warn(tryout.Study.Warnings.Except(study.Warnings));
        try
        {
            var settings = new RunSettings { Folder = tryout.Folder, StatedWorkers = CompetitionOptions.Stated(parsed, workers) };
            using var results = CompetitionOptions.Execute(tryout.Study, settings, failuresShown: 0);
            Terminal.Data.Write(parsed.GetValue(full) ? Report.Of(results).Render(ReportFormat.Table) + "\n" : "");
            var isSound = Show(results) && Repeats(tryout, results, settings);
            Terminal.Print(isSound ? $"The entry is ready to send. Its hash is {tryout.Hash}." : "Mend it before you send it.");
            return isSound ? ExitCode.Done : ExitCode.Failed;
        }
        catch (Exception error) when (error is OperationCanceledException or StudyStoppedException)
        {
            Terminal.Say(error is StudyStoppedException ? $"The check stopped: {error.Message}" : "Interrupted.");
            return error is StudyStoppedException ? ExitCode.Failed : ExitCode.Interrupted;
        }
    }
}
