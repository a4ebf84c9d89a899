using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Assessing;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>What is left to do of a study, given what its folder holds. Making a plan changes nothing.</summary>
internal sealed class WorkPlan
{
    private readonly Study study;
    private readonly JournalFolder journals;
    private readonly HashSet<RunKey> journalled = [];
    private readonly FolderContents stored;
    private readonly Reopening reopening = new();

    /// <exception cref="ResultsException">The folder is damaged, or holds something else.</exception>
    public WorkPlan(Study study, RunSettings settings)
    {
        (this.study, Folder) = (study, study.FolderFor(settings));
        if (study.Manifest.IsOptimisation && settings.Shard is not null)
        {
            throw new InputException("An optimisation is one run, so it has no shards. Spread it with \"parallel\" instead.");
        }

        journals = new JournalFolder(Folder);
        FolderContents.RefuseAsHistory(Folder, study.Definition.Histories);
        var rules = study.Rivals?.Manifest.Rules ?? settings.Rules
            ?? (Manifest.ExistsIn(Folder) ? Manifest.Read(Folder).Rules : Manifest.CurrentRules);
        Manifest = study.ManifestUnder(rules) with
        {
            Shard = settings.Shard,
            StudyFile = Path.GetRelativePath(Folder, study.Definition.FullPath),
        };
        StudyAgainst.CheckFolder(study, Manifest, Folder);
        using var tables = new StoredRuns(Folder);
        stored = new(Folder, Manifest, run => new(run, journals, tables), settings.RetryFailed);
        Manifest = Manifest with
        {
            Problems = [.. SharedAnchors.Among(Manifest.Problems, (Stored ?? Manifest).Problems).Select(KeepEstimatedAnchors)],
            Optimisers = [.. Manifest.Optimisers.Select(KeepEarlierVersions)],
        };
        Runs = [.. Manifest.Runs().Where(settings.Only ?? (_ => true))];
        foreach (var run in Runs)
        {
            Classify(run, new(run, journals, tables), settings.RetryFailed);
        }

        if ((journalled.Count < Runs.Count || reopening.Restored.Count > 0) && MissingTable is { } missing)
        {
            throw new ResultsException(
                $"{Folder}: holds runs, but neither their journal nor {missing}, so they cannot be kept whole. "
                + "`eob report` still reads it. To run the study, choose another folder with --out.");
        }

        var rejudged = Rescored.Where(problem => problem.Threshold is not null).Select(problem => problem.Label).ToHashSet();
        if (Runs.FirstOrDefault(run => rejudged.Contains(run.Problem) && !journalled.Contains(run)) is { Problem: { } label })
        {
            throw new ResultsException(
                $"{Folder}: its runs on \"{label}\" were judged against other anchors, and without their journal they cannot "
                + "be judged again. Start again with --fresh, choose another folder with --out, or undo the change.");
        }

        AddAssessments(settings.RetryFailed);
        CheckPlayoffs(settings.RetryFailed);
        DeleteAssessmentsOfReplacedProblems();
        if (Stored is not null)
        {
            var isIdle = Pending.Count == 0 && Assessments.Count == 0;

            // A finished optimisation keeps the number of slots that it really had.
            var isSettled = isIdle && Manifest.IsOptimisation && !Grown.Any();
            Manifest = isSettled ? Stored with { StudyFile = Manifest.StudyFile } : Manifest;
            Manifest = (isIdle ? Manifest with { Platform = Stored.Platform } : Manifest).AlsoMadeBy(Stored);
        }
    }

    public string Folder { get; }

    /// <summary>The manifest already in the folder, if any.</summary>
    public Manifest? Stored => stored.Manifest;

    public Manifest Manifest { get; }

    public IReadOnlyList<RunKey> Runs { get; }

    /// <summary>The name of a table that the folder lacks, if any.</summary>
    public string? MissingTable => Schemas.FileNames.FirstOrDefault(name => !File.Exists(Path.Combine(Folder, name)));

    /// <summary>The runs to make or finish, with what each has already paid for.</summary>
    public Dictionary<RunKey, Payment> Pending { get; } = [];

    /// <summary>Each may start once none of its runs is pending.</summary>
    public List<Job> Assessments { get; } = [];

    /// <summary>The replications that an assessment still lacks, if all its points are known.</summary>
    public Dictionary<Job, int> Outstanding { get; } = [];

    /// <summary>Whether failed replications of a play-off are to be tried again.</summary>
    public bool RetriesPlayoffs { get; private set; }

    /// <summary>Built-ins of the same version whose bytes differ from those that made the stored runs.</summary>
    public IEnumerable<string> RebuiltPlugins =>
        from pair in Stored is null ? [] : StudyDifference.Namesakes(Stored, Manifest)
        where pair.Before.BuiltIn && pair.Before.Hash != pair.Now.Hash && pair.Before.Version == pair.Now.Version
        select pair.Now.Label;

    /// <summary>Warnings about interpreters, programs and their inputs that have changed since runs were stored.</summary>
    public IEnumerable<string> ChangedPrograms =>
        (Stored is null ? [] : StudyDifference.ChangedPrograms(Stored, study.Manifest)).Select(program =>
            $"the program {program} is not the file that made the stored runs. They are kept; if it gives other values, start "
            + "again with --fresh.")
        .Concat((Stored is null ? [] : StudyDifference.ChangedUnlistedFiles(Stored, study.Manifest)).Select(file =>
            $"{file}, which a command names, has changed since runs were stored. They are kept, which is right if the program "
            + "writes that file. If it is an input, list it under \"files\" and start again with --fresh."));

    /// <summary>Problems whose stored runs were scored against other anchors.</summary>
    public IEnumerable<ProblemEntry> Rescored =>
        Manifest.Problems.Where(now => Kept(now) is { } before && before.Frozen != now.Frozen);

    /// <summary>Problems whose budget or assessment is not that of their stored runs.</summary>
    public IEnumerable<(ProblemEntry Before, ProblemEntry Now)> Grown =>
        from now in Manifest.Problems
        let before = Kept(now)
        where before is not null && (before.Budget, before.Assessment) != (now.Budget, now.Assessment)
        select (before, now);

    public static Job AnchorsJob(string problem) => new(JobKind.Anchors, problem, 0, []);

    /// <summary>The points that a threshold problem has classified; 0 for any other.</summary>
    public int GridSize(string problem) => study.Definition.Problem(problem).Task.Threshold?.Grid.Count ?? 0;

    /// <summary>Gives the folder its own copy of the problems' histories, if there are any.</summary>
    public void StoreHistories()
    {
        if (study.Definition.Histories.ToList() is [_, ..] all)
        {
            StoredHistory.Write(Folder, all.SelectMany(one => one.Rows), [.. all.SelectMany(one => one.LeftOut.All)]);
        }
    }

    /// <summary>Takes back the ends of the runs that are to go on, and the failures that are to be retried.</summary>
    public void Reopen() => reopening.Apply(Folder);

    // The stored entry of a problem, unless it is new or has been replaced.
    private ProblemEntry? Kept(ProblemEntry problem) => stored.ReplacedProblems.Contains(problem.Label)
        ? null
        : Stored?.Problems.FirstOrDefault(before => before.Label == problem.Label);

    // They are estimated again, from their journal, if more simulation is to go into them.
    private ProblemEntry KeepEstimatedAnchors(ProblemEntry entry) =>
        entry.Anchors.Provisional && (Kept(Manifest.Problem(entry.AnchorsLabel)) ?? InRivals(entry)) is { } before
        && before.Anchors.Provisional && before.EstimatesAnchorsLike(entry)
            ? entry with { Anchors = before.Anchors, Threshold = before.Threshold }
            : entry;

    // The results that the study is run against have made the very simulations that its anchors call for.
    private ProblemEntry? InRivals(ProblemEntry entry) =>
        study.Rivals?.Manifest.Problem(entry.Label) is { } rival && rival.AnchorsLabel == entry.AnchorsLabel ? rival : null;

    private PluginEntry KeepEarlierVersions(PluginEntry entry) =>
        Stored?.Optimisers.FirstOrDefault(before => before.Label == entry.Label) is { } earlier
        && StudyDifference.IsSameChoice(earlier, entry)
            ? entry.Succeeding(earlier)
            : entry;

    private void Classify(RunKey run, StoredRun held, bool retryFailed)
    {
        var (problem, journal) = (Manifest.Problem(run.Problem), journals.Of(run));
        var before = Kept(problem);
        var isRetried = retryFailed && (held.HasFailed || held.HasFailedEvaluations);
        var isExtended = (held.HasJournal || held.IsOnlyInTables) && before is not null && before.Budget != problem.Budget;
        var isReassessed = before is not null && before.Assessment != problem.Assessment;
        if (IsWorthless(run) || (held is { IsOnlyInTables: true, HasFailed: true } && isRetried && MissingTable is not null))
        {
            reopening.Deleted.Add(journal);
            reopening.Marks.Add((journal, new RetryRecord()));
            Pending[run] = default;
        }
        else
        {
            reopening.Restored.UnionWith(held.IsOnlyInTables && (isRetried || isExtended || isReassessed) ? [run.Id] : []);
            reopening.Marks.AddRange(isExtended ? [(journal, new ExtensionRecord())] : []);
            reopening.Marks.AddRange(isRetried ? [(journal, new RetryRecord())] : []);
            if (held.Status is null || isRetried || isExtended)
            {
                Pending[run] = held.Paid(problem, isRetried);
            }
        }

        if (held.HasJournal || Pending.ContainsKey(run) || reopening.Restored.Contains(run.Id))
        {
            journalled.Add(run);
        }
    }

    // Another simulator's values are of no use, and another entrant has no claim to them. A mended optimiser keeps its own.
    private bool IsWorthless(RunKey run) =>
        stored.ReplacedProblems.Contains(run.Problem)
        || (stored.ReplacedOptimisers.Contains(run.Optimiser) && !StudyDifference.IsSameChoice(
            Stored!.Optimisers.First(entry => entry.Label == run.Optimiser),
            Manifest.Optimisers.First(entry => entry.Label == run.Optimiser)));

    private void DeleteAssessmentsOfReplacedProblems() => reopening.Deleted.AddRange(
        stored.ReplacedProblems.SelectMany(problem => Enumerable.Range(0, Stored!.Repeats)
            .Select(repeat => journals.AssessmentOf(problem, repeat))
            .Concat([journals.AnchorsOf(problem), journals.PlayoffOf(problem)])));

    private void AddAssessments(bool retryFailed)
    {
        var entered = Runs.Select(run => run.Problem).ToHashSet();
        Assessments.AddRange(
            Manifest.Problems.Where(problem => AnchorEstimate.IsNeeded(problem) && entered.Contains(problem.Label))
                .Select(problem => problem.AnchorsLabel).Distinct().Select(AnchorsJob));
        var groups = Runs.Where(run => journalled.Contains(run) && Manifest.Problem(run.Problem).Threshold is null)
            .GroupBy(run => (run.Problem, Repeat: Manifest.Problem(run.Problem).AssessmentRepeat(run.Repeat)));
        Assessments.AddRange(groups.Select(group => new Job(JobKind.Assess, group.Key.Problem, group.Key.Repeat, [.. group])));
        Assessments.RemoveAll(job =>
        {
            if (stored.ReplacedProblems.Contains(job.Problem))
            {
                return false;
            }

            // Reading the journal now also means that damage is found before anything runs.
            var assessor = new Assessor(job, study.Definition.Problem(job.Problem), Manifest, journals);
            var retry = retryFailed && assessor.HasFailures;
            reopening.Marks.AddRange(retry ? [(job.JournalIn(journals), new RetryRecord())] : []);
            var isKnown = !retry && !job.Runs.Any(run => Pending.ContainsKey(run) || reopening.Restored.Contains(run.Id));
            if (isKnown)
            {
                Outstanding[job] = assessor.Outstanding;
            }

            return isKnown && Outstanding[job] == 0;
        });
    }

    private void CheckPlayoffs(bool retryFailed)
    {
        foreach (var problem in Manifest.Problems.Where(problem => !stored.ReplacedProblems.Contains(problem.Label)))
        {
            if (new AssessedPoints(journals.PlayoffOf(problem.Label), problem).HasFailures && retryFailed)
            {
                reopening.Marks.Add((journals.PlayoffOf(problem.Label), new RetryRecord()));
                RetriesPlayoffs = true;
            }
        }
    }
}
