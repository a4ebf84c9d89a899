using ExpensiveOptBench.Reports.Competitions;
using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Workbench.Competitions;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class CompetitionRunCommand : Command
{
    private readonly Argument<string> practice = CompetitionOptions.Practice();
    private readonly Option<string> secret = CompetitionOptions.Secret();
    private readonly Option<string> entries = CompetitionOptions.Entries();
    private readonly Option<string> output = FolderOptions.Output("The competition's folder, to be kept private.");
    private readonly Option<int> workers = CommonOptions.Workers();
    private readonly Option<bool> close = new("--close")
    {
        Description = "Close with the entries that the last run showed, and run the private part. It cannot be undone.",
    };
    private readonly Option<bool> retryFailed = new("--retry-failed")
    {
        Description = "Try the failed runs of the current entries again, as after a fault of this machine. The site says so.",
    };

    public CompetitionRunCommand()
        : base("run", "Bring the competition up to date with the entries as they now are, and print the board.")
    {
        Add(practice);
        Array.ForEach<Option>([secret, entries, output, close, retryFailed, workers, CommonOptions.InProcess], Add);
        SetAction(Run);
    }

    private static void Show(CompetitionFolder folder)
    {
        var record = folder.Read();
        Terminal.Data.Write(TerminalText.Render(SiteWording.Summary(Standings.Of(folder, record))));
        Terminal.Warn(record.Current.Where(one => one.Refusal is not null)
            .Select(one => $"{TeamName.Quoted(one.Team)} is refused. {one.Refusal}"));
        Terminal.Say($"Keep {folder.Path} private. `eob competition publish` makes a site from it.");
    }

    private int Run(ParseResult parsed)
    {
        var (path, folder) = (parsed.GetRequiredValue(practice), new CompetitionFolder(parsed.GetRequiredValue(output)));
        var runs = new RunSettings
        {
            StatedWorkers = CompetitionOptions.Stated(parsed, workers),
            RetryFailed = parsed.GetValue(retryFailed),
        };
        var settings = new UpdateSettings(parsed.GetRequiredValue(entries), (study, results) =>
        {
            using var made = CompetitionOptions.Execute(study, runs with { Folder = results }, failuresShown: 1);
            Conclusion.SayWhereLogsAre(made);
        })
        {
            Close = parsed.GetValue(close),
            RetryFailed = runs.RetryFailed,
        };
        StandingRules.KeepEntriesOutOfProcess(
            CompetitionOptions.FileOf(path), settings.Entries, folder.PathTo(CompetitionFolder.SubmissionsFolder));
        using var loaded = CommonOptions.LoadStudy(path);
        var competition =
            new Competition(loaded, parsed.GetRequiredValue(secret)) { Workers = runs.Workers, Report = Terminal.Say };
        try
        {
            var stops = new StandingCompetition(competition, folder, settings).Update();
            Show(folder);
            stops.ForEach(Terminal.Say);
            return stops.Count == 0 ? ExitCode.Done : ExitCode.Failed;
        }
        catch (OperationCanceledException)
        {
            Terminal.Say("Interrupted. No finished evaluation is lost: the same command goes on.");
            return ExitCode.Interrupted;
        }
        catch (StudyStoppedException stopped)
        {
            Terminal.Say($"The baselines stopped: {stopped.Message}\nMend the cause, and the same command goes on.");
            return ExitCode.Failed;
        }
    }
}
