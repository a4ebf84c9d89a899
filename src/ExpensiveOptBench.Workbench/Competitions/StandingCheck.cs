using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Workbench.Auditing;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>Holds a standing competition's folder against its commitment. No entry is run.</summary>
internal sealed class StandingCheck(Competition competition, CompetitionFolder folder)
{
    private readonly Secret secret = Secret.Read(competition.SecretPath);
    private readonly CompetitionRecord record = folder.Read();

    public Findings Run(string hash, bool trustAnchors)
    {
        var findings = new Findings();
        if (!competition.CheckHash(secret, hash, findings)
            || !findings.Check("The record states that hash, and the numbers of instances that it fixes.", Record))
        {
            return findings;
        }

        findings.Check("Each frozen entry is the one that the history records.", Copies);
        var compared = folder.Finished(record, record.Parts[0]).Count > 0;
        foreach (var part in record.Parts)
        {
            compared &= findings.Check(
                $"Every result of the {part.Name} part has the seed, problems, instances, budgets and limits that they fix, and "
                    + "the right entry.",
                () => Departures(part, trustAnchors));
            (record.Closed is null ? findings.Unchecked : findings.Faults).AddRange(StandingAudit.Missing(folder, record, part));
        }

        Competition.ConcludeAnchors(findings, trustAnchors, compared);
        findings.UncheckedIf(record.Closed is null, "Entries are still open, so nothing is decided.");
        findings.Unchecked.AddRange(record.Current.Where(one => one.Refusal is not null)
            .Select(one => $"{TeamName.Quoted(one.Team)} was refused: {one.Refusal}"));
        return findings;
    }

    private IEnumerable<string> Record()
    {
        var stated = (record.Commitment, record.AnchorEvaluations, record.PublicInstances, record.PrivateInstances);
        var fixedByHash =
            (secret.HashWith(competition.Practice), secret.AnchorEvaluations, secret.PublicInstances, secret.PrivateInstances);
        return stated == fixedByHash
            ? []
            : [$"{CompetitionFolder.FileName}: states {stated}, but the secret gives {fixedByHash}."];
    }

    private IEnumerable<string> Copies()
    {
        foreach (var one in record.History.Where(one => one.Copy is not null))
        {
            var first = record.History.Take(one.Number).ElementAtOrDefault(one.Copy!.Value - 1);
            if (first?.Team != one.Team || first.Copy != first.Number || first.Hash != one.Hash)
            {
                yield return $"{CompetitionFolder.FileName}: submission {one.Number} has no copy of its own team's.";
            }
            else if (first == one && SentFiles.HashOf(folder.CopyOf(one)) != one.Hash)
            {
                yield return $"{folder.CopyOf(one)}: is not submission {one.Number} of {TeamName.Quoted(one.Team)}, "
                    + "or its files have lost their execute bits.";
            }
        }
    }

    private List<string> Departures(Part part, bool trustAnchors)
    {
        if (folder.Finished(record, part) is not [var first, ..] finished)
        {
            return [];
        }

        var final = new Final(competition.Practice, secret, part);
        var trusted = KeptAnchors.Of(trustAnchors ? Manifest.Read(first.Path) : null);
        final.FreezeAnchors(trusted, competition.Workers, competition.Report);
        using var expected = final.Resolve();
        return
        [
            .. from results in finished
               let manifest = Manifest.Read(results.Path)
               from fault in Competition.Departures(manifest, expected)
                   .Concat(Entrant(manifest, results.Path, results.Submission))
               select $"{results.Path}: {fault}",
        ];
    }

    // `eob verify` holds the runs to the folder that the manifest names, so it remains to see that this is the team's.
    private IEnumerable<string> Entrant(Manifest manifest, string results, Submission? submission)
    {
        if (manifest.Shard is not null || manifest.ImportedFrom is not null || manifest.Rules == Manifest.FirstRules)
        {
            return ["is a shard, an import or under rules 1, which no competition makes."];
        }

        var home = Path.GetDirectoryName(Path.GetFullPath(Path.Combine(results, manifest.StudyFile ?? "")))!;
        var slots = competition.Practice.Manifest.Optimisers[0].Parallel;
        var isAlike = manifest.SimulatedClock == competition.Practice.Manifest.SimulatedClock
            && manifest.Optimisers.All(one => one.Parallel == slots);
        var isOwn = submission is null
            || (manifest.Optimisers is [var only] && only.Label == submission.Team
                && EntryStudy.Runs(only, home, folder.CopyOf(submission), competition.Practice));
        return
        [
            .. isAlike ? Array.Empty<string>() : ["has another clock, or another number of evaluations in flight."],
            .. isOwn ? Array.Empty<string>() : [$"does not hold the runs of submission {submission!.Number} alone."],
        ];
    }
}
