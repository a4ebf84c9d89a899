using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Workbench.Auditing;
using ExpensiveOptBench.Workbench.Competitions;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class VerifyCommand : Command
{
    private readonly Argument<string> folder = CommonOptions.Results();
    private readonly Option<int?> sample = new("--sample")
    {
        Description = "Make only this many runs again; by default all.",
        HelpName = "n",
    };
    private readonly Option<long?> seed = new("--seed")
    {
        Description = "Chooses the sample; by default at random.",
        HelpName = "s",
    };
    private readonly Option<string> sandbox = new Option<string>("--sandbox")
    {
        Description = "With off, entries run unconfined. By default they are confined, whatever the study says.",
    }.AcceptOnlyFromAmong(Manifest.Confined, Manifest.Unconfined);
    private readonly Option<string[]> runtimes = CompetitionOptions.Runtimes();
    private readonly Option<string> studyFolder = FolderOptions.StudyFolder();
    private readonly Option<int> workers = CommonOptions.Workers();

    public VerifyCommand()
        : base("verify", "Audit stored results by checking them and running them again. The folder is not changed.")
    {
        Add(folder);
        Array.ForEach<Option>([sample, seed, sandbox, runtimes, studyFolder, workers, CommonOptions.InProcess], Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        // Broken entries fail again as a matter of course. A failure that is not the stored one shows as a fault.
        var competition = new CompetitionFolder(parsed.GetRequiredValue(folder));
        var display = competition.Exists ? new ProgressDisplay { FailuresShown = 0 } : new();
        var settings = Settings(parsed, display);
        using var interruption = new Interruption();
        Findings AuditOf(string path)
        {
            using var results = ResultsFolder.Open(path);
            using var audit = new Audit(results, settings);
            return audit.Run(interruption.Token);
        }

        try
        {
            Findings findings;
            using (display)
            {
                findings = competition.Exists ? StandingAudit.Of(competition, AuditOf) : AuditOf(competition.Path);
            }

            return FindingsDisplay.Show(findings);
        }
        catch (OperationCanceledException)
        {
            Terminal.Say("Interrupted before the audit was over.");
            return ExitCode.Interrupted;
        }
        catch (StudyStoppedException stopped)
        {
            Terminal.Say($"The runs could not be made again: {stopped.Message}");
            return ExitCode.Failed;
        }
    }

    private AuditSettings Settings(ParseResult parsed, ProgressDisplay display)
    {
        var settings = new AuditSettings(
            new() { Workers = parsed.GetValue(workers), Isolated = StudyWorker.IsAvailable, Progress = display.Show })
        {
            IsUnconfined = parsed.GetValue(sandbox) == Manifest.Unconfined,
            Runtimes = CompetitionOptions.Folders(parsed, runtimes),
            Sample = parsed.GetValue(sample) is < 0
                ? throw new InputException("--sample is negative. Give 0 or more.")
                : parsed.GetValue(sample),
            StudyFolder = parsed.GetValue(studyFolder) is { } path && !Directory.Exists(path)
                ? throw new InputException($"--study-folder {path}: there is no such folder. Give the study file's.")
                : parsed.GetValue(studyFolder),

            // Whoever made the folder must not be able to foresee the sample.
            Seed = parsed.GetValue(seed) ?? Random.Shared.Next(),
        };
        if (settings.Sample > 0)
        {
            Terminal.Say($"The sample is that of --seed {settings.Seed}.");
        }

        return settings;
    }
}
