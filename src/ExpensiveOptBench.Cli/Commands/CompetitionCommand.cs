using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Workbench.Competitions;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class CompetitionCommand : Command
{
    private readonly Argument<string> practice = new("practice") { Description = "The practice study's file." };
    private readonly Argument<string> results = new("dir") { Description = "The final's results folder." };
    private readonly Option<string> secret = new("--secret")
    {
        Description = "The secret's file.",
        HelpName = "file",
        Required = true,
    };
    private readonly Option<string> hash = new("--hash")
    {
        Description = "The hash that was published beforehand.",
        Required = true,
    };
    private readonly Option<bool> trustAnchors = new("--trust-anchors") { Description = "Do not work the anchors out again." };
    private readonly Option<int> workers = CommonOptions.Workers();
    private readonly Option<int> effort =
        CommonOptions.Count("--anchor-evaluations", "Replications for the search for each final problem's best point.", 30_000);

    private readonly Option<string> entries = new("--entries")
    {
        Description = "The folder that holds one plug-in folder for each entry.",
        HelpName = "dir",
        Required = true,
    };

    public CompetitionCommand()
        : base("competition", "Hold a competition whose final is fixed, beforehand, by a secret.")
    {
        AddStep(new("commit", "Make a secret, and print the hash to publish with the practice study."), Commit, effort);
        AddStep(new("final", "Write the final's study file, or add late entries to it."), WriteFinal, entries, workers);
        AddStep(new("check", "Check a final's results against the revealed secret."), Check, hash, trustAnchors, workers)
            .Add(results);
    }

    private Command AddStep(Command step, Func<ParseResult, Study, int> action, params Option[] options)
    {
        Add(step);
        step.Add(practice);
        Array.ForEach([secret, .. options], step.Add);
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
        Terminal.Print(new Competition(study, path).Commit(parsed.GetValue(effort)));
        Terminal.Warn(Final.Weaknesses(study));
        Terminal.Say($"Publish this hash with {study.Definition.Path}. Keep {path} private, and safe, until the final is over.");
        return ExitCode.Done;
    }

    private int WriteFinal(ParseResult parsed, Study study)
    {
        var (path, entrants) = Open(parsed, study).WriteFinal(parsed.GetRequiredValue(entries));
        Terminal.Say(entrants.Count == 0 ? "There are no entries yet." : $"Entries: {string.Join(", ", entrants)}.");
        Terminal.Say($"`eob run {path}` runs the final. That file and its results give the instances away: keep them private.");
        return ExitCode.Done;
    }

    private int Check(ParseResult parsed, Study study)
    {
        var manifest = Manifest.Read(parsed.GetRequiredValue(results));
        var findings = Open(parsed, study).Check(manifest, parsed.GetRequiredValue(hash), parsed.GetValue(trustAnchors));
        findings.Unchecked.Add("The runs themselves are for `eob verify`.");
        return FindingsDisplay.Show(findings);
    }
}
