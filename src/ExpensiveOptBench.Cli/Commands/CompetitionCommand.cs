using ExpensiveOptBench.Reports.Competitions;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Workbench.Auditing;
using ExpensiveOptBench.Workbench.Competitions;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class CompetitionCommand : Command
{
    private readonly Argument<string> practice = CompetitionOptions.Practice();
    private readonly Argument<string> results = new("dir") { Description = "The competition's folder, or a final's results." };
    private readonly Option<string> secret = CompetitionOptions.Secret();
    private readonly Option<string> entries = CompetitionOptions.Entries();
    private readonly Option<string> kit = FolderOptions.Output("A new folder for the kit.");
    private readonly Option<string> hash = new("--hash")
    {
        Description = "The hash that was published beforehand.",
        Required = true,
    };
    private readonly Option<string> site = new("--site")
    {
        Description = "Also compare the published standings in this folder with the results.",
        HelpName = "dir",
    };
    private readonly Option<bool> trustAnchors = new("--trust-anchors") { Description = "Do not work the anchors out again." };
    private readonly Option<int> workers = CommonOptions.Workers();
    private readonly Option<int> effort =
        CommonOptions.Count("--anchor-evaluations", "Replications for the search for each hidden instance's best point.", 30_000);

    private readonly Option<int> publicInstances =
        CommonOptions.Count("--public-instances", "Hidden instances of each problem for the board.", 3, Secret.MostInstances);

    private readonly Option<int> privateInstances =
        CommonOptions.Count("--private-instances", "Those that decide, after the close.", 5, Secret.MostInstances);

    public CompetitionCommand()
        : base("competition", "Hold a competition whose hidden instances are fixed, beforehand, by a secret.")
    {
        AddStep(
            new("commit", "Make a secret, and print the hash to publish with the practice study."),
            Commit,
            [secret, effort, publicInstances, privateInstances]);
        AddStep(new("kit", "Write a starter kit for the teams, with the practice study and example entries."), WriteKit, kit);
        Add(new CompetitionTryCommand());
        Add(new CompetitionRunCommand());
        Add(new CompetitionPublishCommand());
        AddStep(new("check", "Check results against the revealed secret."), Check, secret, hash, site, trustAnchors, workers)
            .Add(results);
        AddStep(
            new("final", "Write a one-off final of DLLs that you trust. It has no sandbox: for strangers, use `run`."),
            WriteFinal,
            [secret, entries, workers]);
    }

    private Command AddStep(Command step, Func<ParseResult, Study, int> action, params Option[] options)
    {
        Add(step);
        step.Add(practice);
        Array.ForEach(options, step.Add);
        step.SetAction(parsed =>
        {
            using var study = CommonOptions.LoadStudy(parsed.GetRequiredValue(practice));
            return action(parsed, study);
        });
        return step;
    }

    private Competition Open(ParseResult parsed, Study study) =>
        new(study, parsed.GetRequiredValue(secret)) { Workers = parsed.GetValue(workers), Report = Terminal.Say };

    private int Commit(ParseResult parsed, Study study)
    {
        var path = parsed.GetRequiredValue(secret);
        var made = new Competition(study, path)
            .Commit(parsed.GetValue(effort), parsed.GetValue(publicInstances), parsed.GetValue(privateInstances));
        (Option<int> Option, int? Fixed)[] terms =
        [
            (effort, made.AnchorEvaluations), (publicInstances, made.PublicInstances), (privateInstances, made.PrivateInstances),
        ];
        Terminal.Print(made.Hash);
        Terminal.Warn(Final.Weaknesses(study).Concat(StandingRules.TooFewRuns(study.Manifest.Repeats, made.PrivateInstances)));
        Terminal.Warn(
            from term in terms
            where CompetitionOptions.Stated(parsed, term.Option) is { } stated && stated != term.Fixed
            select $"{path} was made before, so {term.Option.Name} is ignored. Only a new secret can change it.");
        Terminal.Say($"Publish this hash with {study.Definition.Path}. Keep {path} private, and safe, until the final is over.");
        return ExitCode.Done;
    }

    private int WriteKit(ParseResult parsed, Study study)
    {
        var folder = parsed.GetRequiredValue(kit);
        Terminal.Warn(StarterKit.Write(study, folder));
        Terminal.Say($"The kit is in {folder}. Its README.md tells a team what to do.");
        return ExitCode.Done;
    }

    private int WriteFinal(ParseResult parsed, Study study)
    {
        Terminal.Warn(
        [
            "this final has no sandbox. Its entries are loaded as plug-ins, now and when it is run, so they have all your rights "
                + "and can read the secret. For entries that you do not trust, use `eob competition run`.",
        ]);
        var (path, entrants) = Open(parsed, study).WriteFinal(parsed.GetRequiredValue(entries));
        Terminal.Say(entrants.Count == 0 ? "There are no entries yet." : $"Entries: {string.Join(", ", entrants)}.");
        Terminal.Say($"`eob run {path}` runs the final. That file and its results give the instances away: keep them private.");
        return ExitCode.Done;
    }

    private int Check(ParseResult parsed, Study study)
    {
        var (competition, folder) = (Open(parsed, study), new CompetitionFolder(parsed.GetRequiredValue(results)));
        var (published, isTrusting) = (parsed.GetRequiredValue(hash), parsed.GetValue(trustAnchors));
        if (!folder.Exists && parsed.GetValue(site) is not null)
        {
            throw new InputException($"--site: {folder.Path} has no {CompetitionFolder.FileName}, and so no site. Leave it out.");
        }

        var findings = folder.Exists
            ? CheckSite(new StandingCheck(competition, folder).Run(published, isTrusting), folder, parsed.GetValue(site))
            : competition.Check(Manifest.Read(folder.Path), published, isTrusting);
        findings.Unchecked.Add("The runs themselves are for `eob verify`.");
        return FindingsDisplay.Show(findings);
    }

    private static Findings CheckSite(Findings findings, CompetitionFolder folder, string? path)
    {
        findings.UncheckedIf(path is null, "The published standings. Name their folder with --site.");
        if (path is not null && findings.Faults.Count == 0)
        {
            findings.Check("The site shows what the results give.", () => new Site(path).Differences(folder));
        }

        return findings;
    }
}
