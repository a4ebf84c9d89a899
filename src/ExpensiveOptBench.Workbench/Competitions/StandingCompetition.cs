using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>What <see cref="StandingCompetition.Update"/> is to do, and how.</summary>
/// <param name="Entries">Holds a folder for each team.</param>
/// <param name="Execute">Runs a study into a results folder.</param>
internal sealed record UpdateSettings(string Entries, Action<Study, string> Execute)
{
    /// <summary>Whether to close. The entries must be as the history has them.</summary>
    public bool Close { get; init; }

    /// <summary>Whether finished results that hold failures go to <see cref="Execute"/> again.</summary>
    public bool RetryFailed { get; init; }
}

/// <summary>
/// Brings a competition's folder up to date with its entries. Each step leaves the folder whole, and only looks at what the
/// folder lacks, so the same call resumes after an interruption.
/// </summary>
internal sealed class StandingCompetition(Competition competition, CompetitionFolder folder, UpdateSettings settings)
{
    private readonly Secret secret = competition.Committed();
    private readonly List<string> stops = [];
    private CompetitionRecord record = null!;

    private Study Practice => competition.Practice;

    private Action<string> Report => competition.Report;

    /// <returns>Why some entries are still waiting; empty if none is.</returns>
    public List<string> Update()
    {
        StandingRules.Check(Practice, competition.SecretPath, settings.Entries, folder);
        if (Directory.EnumerateDirectories(settings.Entries).Any() || (folder.Exists && folder.Read().Accepted.Count > 0))
        {
            EntryStudy.RequireSandbox(Practice, competition.SecretPath, settings.Entries, folder.Path);
        }

        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder.Path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        using var held = FolderLock.Acquire(folder.Path);
        using var frozen = Open();
        TakeEntries(frozen);
        foreach (var part in record.Parts)
        {
            Run(frozen, part, held);
        }

        return stops;
    }

    private static List<string> Baselines(Study study) => [.. study.Manifest.Optimisers.Select(one => one.Label)];

    private static bool HasFailures(string path)
    {
        using var results = ResultsFolder.Open(path);
        return results.Runs().Any(run => run.Status != Status.Ok || run.FailedEvaluations > 0)
            || results.Recommendations().Any(row => row.FailedReplications > 0);
    }

    private void Save(CompetitionRecord changed) => folder.Write(record = changed);

    // Everything runs from a copy of the practice study, so the folder can be moved, and audited by itself.
    private Study Open()
    {
        record = folder.Exists ? folder.Read() : Begin();
        if (record.Commitment != secret.Hash)
        {
            throw new InputException($"{folder.Path}: holds another secret's competition. Choose another folder with --out.");
        }

        var hasBegun = Manifest.ExistsIn(folder.BaselinesOf(record.Parts[0]));
        if (!hasBegun && !FolderHash.Holds(folder.Path, Practice.Definition.FullPath))
        {
            var copy = new StudyCopy(Practice);
            copy.Warnings.ForEach(warning => Report($"warning: {warning}"));
            Save(record with { StudyFile = $"{CompetitionFolder.StudyFolder}/{copy.StudyFile}" });
            copy.WriteTo(folder.PathTo(CompetitionFolder.StudyFolder));
        }

        var frozen = StandingRules.LoadFrozen(folder.PathTo(record.StudyFile), Practice, secret);
        if (!Baselines(frozen).SequenceEqual(Baselines(Practice)))
        {
            Report("warning: the study's optimisers have changed. The baselines stay those that the competition began with.");
        }

        return frozen;
    }

    private CompetitionRecord Begin() => new()
    {
        Name = Practice.Name,
        Commitment = secret.Hash,
        AnchorEvaluations = secret.AnchorEvaluations,
        PublicInstances = secret.PublicInstances,
        PrivateInstances = secret.PrivateInstances,
        StudyFile = "",
    };

    private void TakeEntries(Study frozen)
    {
        var intake = new Intake(folder, settings.Entries, Baselines(frozen));
        if (record.Closed is not null)
        {
            intake.Changes(record).ForEach(change => Report($"warning: entries have closed, so {change} is ignored."));
            return;
        }

        if (settings.Close)
        {
            Close(intake.Changes(record));
            return;
        }

        foreach (var loose in Directory.GetFiles(settings.Entries).Where(file => Path.GetFileName(file)[0] != '.'))
        {
            Report($"warning: {TeamName.Quoted(loose)} is ignored, as an entry is a folder. If it is an archive, unpack it.");
        }

        var added = intake.Take(record, CompetitionRecord.Now);
        added.ForEach(one => Report(one.Withdrawn
            ? $"{TeamName.Quoted(one.Team)} has withdrawn."
            : $"Submission {one.Number}: {TeamName.Quoted(one.Team)}."));
        Save(record with { History = [.. record.History, .. added] });
    }

    // Closing cannot be undone, so it must not also act on a wrong path, or on a folder that is away for a moment.
    private void Close(List<string> changes)
    {
        if (changes.Count > 0)
        {
            throw new InputException(
                $"{settings.Entries}: nothing is closed, since closing cannot be undone and the board does not yet show "
                + $"{string.Join(", ", changes)}. If that is meant, give the command once without --close, and then close.");
        }

        Save(record with { Closed = CompetitionRecord.Now });
        var teams = string.Join(", ", record.Accepted.Select(one => TeamName.Quoted(one.Team)));
        Report($"Entries are closed. The field is {(teams.Length == 0 ? "the baselines alone" : teams)}.");
    }

    // The line is written first, so that no interruption can leave a changed score without it.
    private void Execute(Study study, Part part, Submission? submission)
    {
        var results = submission is null ? folder.BaselinesOf(part) : folder.ResultsOf(part, submission);
        if (CompetitionFolder.IsFinished(results))
        {
            Save(record with { Retries = [.. record.Retries, new(CompetitionRecord.Now, part.Name, submission?.Number)] });
        }

        settings.Execute(study, results);
    }

    private void Run(Study frozen, Part part, FolderLock held)
    {
        bool IsDue(string results) => !CompetitionFolder.IsFinished(results) || (settings.RetryFailed && HasFailures(results));

        var due = record.Accepted.Where(one => IsDue(folder.ResultsOf(part, one))).ToList();
        if (due.Count == 0 && !IsDue(folder.BaselinesOf(part)))
        {
            return;
        }

        if (record.Revealed is not null)
        {
            throw new InputException(
                $"{folder.Path}: the secret has been revealed, so the standings are final and nothing more is run. "
                + (settings.RetryFailed ? "Leave out --retry-failed." : "Restore the missing results from a copy."));
        }

        var final = new Final(frozen, secret, part);
        final.FreezeAnchors(KeptAnchors.In(folder.PathTo(part.Name, "anchors.json")), competition.Workers, Report);
        if (IsDue(folder.BaselinesOf(part)))
        {
            Report($"Running the baselines on the {part.Name} part.");
            using var baselines = final.Resolve();
            Execute(baselines, part, null);
        }

        foreach (var submission in due)
        {
            held.Confirm();
            try
            {
                Run(final, part, submission);
            }
            catch (Exception error) when (error is InputException or ResultsException or StudyStoppedException)
            {
                stops.Add($"{TeamName.Quoted(submission.Team)} is still waiting for the {part.Name} part: {error.Message}");
            }
        }
    }

    private void Run(Final final, Part part, Submission submission)
    {
        var copy = folder.CopyOf(submission);
        if (SentFiles.HashOf(copy) != submission.Hash)
        {
            throw new InputException($"{copy} is not what the team sent. Restore it from a copy.");
        }

        Report($"Running {TeamName.Quoted(submission.Team)} on the {part.Name} part.");
        using var study = final.Resolve(submission.Team, copy);
        Array.ForEach([.. study.Warnings], warning => Report($"warning: {warning}"));
        Execute(study, part, submission);
    }
}
