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
    private readonly List<(RunKey Run, bool Afresh)> retried = [];
    private readonly HashSet<RunKey> journalled = [];
    private readonly FolderContents stored;
    private readonly List<Journal> retriedAssessments = [];

    /// <exception cref="ResultsException">The folder is damaged, or holds something else.</exception>
    public WorkPlan(Study study, RunSettings settings)
    {
        (this.study, Folder) = (study, study.FolderFor(settings));
        journals = new JournalFolder(Folder);
        var rules = settings.Rules ?? (Manifest.ExistsIn(Folder) ? Manifest.Read(Folder).Rules : Manifest.CurrentRules);
        Manifest = study.ManifestUnder(rules) with
        {
            Shard = settings.Shard,
            StudyFile = Path.GetRelativePath(Folder, study.Definition.Path),
        };
        using var tables = new StoredRuns(Folder);
        stored = new FolderContents(Folder, Manifest, run => settings.RetryFailed && HasFailed(run, tables));
        Manifest = Manifest with
        {
            Problems = [.. Manifest.Problems.Select(KeepEstimatedAnchors)],
            Optimisers = [.. Manifest.Optimisers.Select(KeepEarlierVersions)],
        };
        Runs = [.. Manifest.Runs().Where(settings.Only ?? (_ => true))];
        foreach (var run in Runs)
        {
            Classify(run, settings.RetryFailed, tables);
        }

        if (journalled.Count < Runs.Count && MissingTable is { } missing)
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
                + "be judged again. Choose another folder with --out, or undo the change.");
        }

        AddAssessments(settings.RetryFailed);
        CheckPlayoffs(settings.RetryFailed);
    }

    public string Folder { get; }

    /// <summary>The manifest already in the folder, if any.</summary>
    public Manifest? Stored => stored.Manifest;

    public Manifest Manifest { get; }

    public IReadOnlyList<RunKey> Runs { get; }

    /// <summary>The name of a table that the folder lacks, if any.</summary>
    public string? MissingTable => Schemas.FileNames.FirstOrDefault(name => !File.Exists(Path.Combine(Folder, name)));

    /// <summary>The runs to make or finish, with the evaluations that each has already paid for.</summary>
    public Dictionary<RunKey, long> Pending { get; } = [];

    /// <summary>Each may start once none of its runs is pending.</summary>
    public List<Job> Assessments { get; } = [];

    /// <summary>Whether failed replications of a play-off are to be tried again.</summary>
    public bool RetriesPlayoffs { get; private set; }

    /// <summary>Built-ins of the same version whose bytes differ from those that made the stored runs.</summary>
    public IEnumerable<string> RebuiltPlugins =>
        from before in Stored is null ? [] : Stored.Problems.Concat(Stored.Optimisers)
        join now in Manifest.Problems.Concat(Manifest.Optimisers)
            on (before.GetType(), before.Label) equals (now.GetType(), now.Label)
        where before.BuiltIn && before.Hash != now.Hash && before.Version == now.Version
        select now.Label;

    /// <summary>Problems whose stored runs were scored against other anchors.</summary>
    public IEnumerable<ProblemEntry> Rescored =>
        from before in Stored?.Problems ?? []
        join now in Manifest.Problems on before.Label equals now.Label
        where before.Frozen != now.Frozen && !stored.ReplacedProblems.Contains(now.Label)
        select now;

    public static Job AnchorsJob(string problem) => new(JobKind.Anchors, problem, 0, []);

    /// <summary>The points that a threshold problem has classified; 0 for any other.</summary>
    public int GridSize(string problem) => study.Definition.Problem(problem).Task.Threshold?.Grid.Count ?? 0;

    /// <summary>Takes back the failures that are to be retried.</summary>
    public void Reopen()
    {
        foreach (var (run, afresh) in retried)
        {
            if (afresh)
            {
                File.Delete(journals.Of(run).Path);
            }

            // Even an empty journal is written, so that the failed row in the tables no longer counts as the run's end.
            journals.Of(run).Append(new RetryRecord());
        }

        foreach (var problem in stored.ReplacedProblems)
        {
            Enumerable
                .Range(0, Stored!.Repeats)
                .Select(repeat => journals.AssessmentOf(problem, repeat))
                .Concat([journals.AnchorsOf(problem), journals.PlayoffOf(problem)])
                .ToList()
                .ForEach(journal => File.Delete(journal.Path));
        }

        retriedAssessments.ForEach(journal => journal.Append(new RetryRecord()));
    }

    // A journal, where there is one, is newer than the tables. The status is null while the run is unfinished.
    private (RunState? State, string? Status) Look(RunKey run, StoredRuns tables)
    {
        var state = File.Exists(journals.Of(run).Path) ? new RunState(journals.Of(run)) : null;
        return (state, state is null ? tables.Find(run)?.Status : state.End?.Status);
    }

    private bool HasFailed(RunKey run, StoredRuns tables) => Look(run, tables).Status is Status.Failed or Status.Timeout;

    private ProblemEntry KeepEstimatedAnchors(ProblemEntry entry) =>
        entry.Anchors.Provisional
        && !stored.ReplacedProblems.Contains(entry.Label)
        && Stored?.Problems.FirstOrDefault(before => before.Label == entry.Label) is { Anchors.Provisional: true } estimated
            ? entry with
            {
                Anchors = estimated.Anchors,
                Threshold = estimated.Threshold,
            }
            : entry;

    private PluginEntry KeepEarlierVersions(PluginEntry entry) =>
        !stored.ReplacedOptimisers.Contains(entry.Label)
        && Stored?.Optimisers.FirstOrDefault(before => before.Label == entry.Label) is { } earlier
            ? entry.Succeeding(earlier)
            : entry;

    private void Classify(RunKey run, bool retryFailed, StoredRuns tables)
    {
        var (state, status) = Look(run, tables);
        if (status is null)
        {
            Pending[run] = state?.Evaluations ?? 0;
        }
        else if (retryFailed && status != Status.Ok)
        {
            var afresh =
                state is not { End.Replayable: true }
                || stored.ReplacedProblems.Contains(run.Problem)
                || stored.ReplacedOptimisers.Contains(run.Optimiser);
            retried.Add((run, afresh));
            Pending[run] = afresh ? 0 : state!.Evaluations;
        }

        if (state is not null || Pending.ContainsKey(run))
        {
            journalled.Add(run);
        }
    }

    private void AddAssessments(bool retryFailed)
    {
        Assessments.AddRange(
            Manifest
                .Problems.Where(problem => AnchorEstimate.IsNeeded(problem) && Runs.Any(run => run.Problem == problem.Label))
                .Select(problem => AnchorsJob(problem.Label)));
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
            retriedAssessments.AddRange(retry ? [job.JournalIn(journals)] : []);
            return !retry && !job.Runs.Any(Pending.ContainsKey) && assessor.IsDone;
        });
    }

    private void CheckPlayoffs(bool retryFailed)
    {
        foreach (var problem in Manifest.Problems.Where(problem => !stored.ReplacedProblems.Contains(problem.Label)))
        {
            if (new AssessedPoints(journals.PlayoffOf(problem.Label), problem).HasFailures && retryFailed)
            {
                retriedAssessments.Add(journals.PlayoffOf(problem.Label));
                RetriesPlayoffs = true;
            }
        }
    }
}
