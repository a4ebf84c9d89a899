using ExpensiveOptBench.Reports.Competitions;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Workbench.Competitions;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class CompetitionPublishCommand : Command
{
    private readonly Argument<string> competition = new("dir") { Description = "The folder of `eob competition run`." };
    private readonly Option<string> output = FolderOptions.Output("The site's folder.", "site");
    private readonly Option<string> secret = CompetitionOptions.Secret(required: false);
    private readonly Option<bool> reveal = new("--reveal")
    {
        Description = "After the close: add the secret, the entries and the results, for good. It needs --secret.",
    };

    public CompetitionPublishCommand()
        : base("publish", "Write a static site with the standings. Without --reveal it gives nothing away.")
    {
        Add(competition);
        Array.ForEach<Option>([output, reveal, secret], Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var (folder, path) = (new CompetitionFolder(parsed.GetRequiredValue(competition)), parsed.GetRequiredValue(output));
        var revealed = parsed.GetValue(secret);
        if (parsed.GetValue(reveal) != revealed is not null)
        {
            throw new InputException("--reveal and --secret go together. Give both to publish the secret, or else neither.");
        }

        var record = folder.Read();
        if (StandingRules.Overlap(path, folder.Path))
        {
            throw new InputException($"--out {path} and {folder.Path}: one lies in the other. Keep the site apart.");
        }

        if (record.Revealed is not null && revealed is null)
        {
            throw new InputException($"{folder.Path}: the secret has been revealed. Give --reveal and --secret again.");
        }

        // No retry may be under way when the standings become final.
        using var held = revealed is null ? null : FolderLock.Acquire(folder.Path);
        record = held is null ? record : folder.Read();
        var archive = revealed is null ? null : new AuditArchive(folder, record, revealed);
        var isFirstReveal = archive is not null && record.Revealed is null;
        record = isFirstReveal ? record with { Revealed = CompetitionRecord.Now } : record;
        var (site, standings) = (new Site(path), Standings.Of(folder, record));
        site.Claim(standings);
        if (isFirstReveal)
        {
            folder.Write(record);
        }

        archive?.Write(site.ArchivePath, Site.AuditFolder, Site.SecretName);
        site.Write(standings);
        Terminal.Say($"The site is in {path}. " + (archive is null
            ? "It holds no seed, instance or plan."
            : $"Its {Site.ArchiveName} holds the secret, every submission and all results."));
        return ExitCode.Done;
    }
}
