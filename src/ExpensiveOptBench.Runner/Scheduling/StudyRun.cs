using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Pooling;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Assessing;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Workers;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>One attempt to finish a study. It holds the results folder's lock until it is disposed.</summary>
internal sealed class StudyRun : IDisposable
{
    private readonly Dispatcher dispatcher;
    private readonly FolderLock folderLock;
    private readonly JournalFolder journals;
    private readonly StoredRivals? rivals;

    public StudyRun(Study study, RunSettings settings)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(settings.Workers);
        (journals, rivals) = (new(study.FolderFor(settings)), study.Rivals);
        StudyAgainst.RefuseAsOutput(rivals, study.FolderFor(settings));
        study.Definition.RequireSandbox(study.FolderFor(settings));
        folderLock = FolderLock.Acquire(study.FolderFor(settings));
        try
        {
            if (journals.Exists)
            {
                WorkerPresence.AwaitNone(study.FolderFor(settings));
            }

            SetAside = settings.Fresh ? FreshStart.SetAside(study, study.FolderFor(settings)) : null;
            Plan = new WorkPlan(study, settings);
            dispatcher = new(study, Plan, settings, folderLock);
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    public WorkPlan Plan { get; }

    /// <summary>Where a fresh start has put the folder's earlier results; null if it has put none.</summary>
    public string? SetAside { get; }

    public ResultsFolder Execute(CancellationToken cancellation)
    {
        try
        {
            rivals?.CopyInto(Plan.Folder);
            var queue = new JobQueue(Plan.Pending.Keys, Plan.Assessments);
            var published = queue.All.Count > 0 || !IsPublished() ? Publish(queue, cancellation) : Restate();
            HoldPlayoffs(published, cancellation);
        }
        catch (Exception error) when (JobExecutor.StopsTheStudy(error))
        {
            throw new StudyStoppedException(error.Message, error);
        }
        catch (OutageException outage)
        {
            throw new StudyStoppedException(outage.Message, outage);
        }

        return ResultsFolder.Open(Plan.Folder);
    }

    public void Dispose() => folderLock.Dispose();

    private Manifest Publish(JobQueue queue, CancellationToken cancellation)
    {
        Reopen();
        dispatcher.Work(queue, cancellation);
        using var stored = new StoredRuns(Plan.Folder);
        var manifest = WithComparison(WithAnchors());
        return TableSet.Publish(Plan.Folder, manifest, [new JournalledRuns(journals, manifest), stored], cancellation);
    }

    // The runs are those that are stored, so their play-offs stand.
    private Manifest Restate()
    {
        var manifest = WithComparison(WithAnchors())
            .With(problem => Plan.Stored!.Problems.FirstOrDefault(one => one.Label == problem.Label)?.Playoff);
        (manifest with { Complete = true }).Write(Plan.Folder);
        return manifest with { Complete = true };
    }

    // They come after the tables, which name the leaders of the whole study also where its journals are gone or were sharded.
    private void HoldPlayoffs(Manifest published, CancellationToken cancellation)
    {
        if (PlayoffRounds.Due(published, Plan.Folder) is not [_, ..] jobs)
        {
            return;
        }

        Directory.CreateDirectory(journals.Path);
        dispatcher.Work(new JobQueue([], jobs.FindAll(job => !dispatcher.AssessorOf(job).IsDone)), cancellation);
        var results = jobs.ToDictionary(job => job.Problem, job => dispatcher.AssessorOf(job).PlayoffResult());
        published.With(problem => results.GetValueOrDefault(problem.Label, problem.Playoff!)).Write(Plan.Folder);
    }

    // The old manifest stays until failures are taken back, so that a repaired plug-in is never credited with its old runs.
    private void Reopen()
    {
        ((Plan.Stored ?? Plan.Manifest) with { Complete = false }).Write(Plan.Folder);
        Directory.CreateDirectory(journals.Path);
        Plan.Reopen();
        Plan.StoreHistories();
        Plan.Manifest.Write(Plan.Folder);
    }

    private bool IsPublished() =>
        Plan.Stored is { Complete: true } stored
        && stored.Runs().SequenceEqual(Plan.Runs)
        && Plan.MissingTable is null
        && !Plan.RetriesPlayoffs
        && !Plan.Grown.Any()
        && Plan.Rescored.All(problem => problem.Threshold is null);

    // A run that is only in the tables keeps the comparison that was stored with it.
    private Manifest WithComparison(Manifest manifest)
    {
        if (!manifest.IsOptimisation)
        {
            return manifest;
        }

        var isJournalled = File.Exists(journals.Of(manifest.Runs()[0]).Path);
        var comparison = isJournalled ? StartComparison.In(journals, manifest) : Plan.Stored?.Problems[0].Comparison;
        return manifest with { Problems = [manifest.Problems[0] with { Comparison = comparison }] };
    }

    private Manifest WithAnchors() =>
        Plan.Manifest with
        {
            Problems =
            [
                .. Plan.Manifest.Problems.Select(entry =>
                    AnchorEstimate.IsNeeded(entry)
                    && dispatcher.AssessorOf(WorkPlan.AnchorsJob(entry.AnchorsLabel)) is { IsDone: true } done
                        ? AnchorEstimate.Apply(entry, done.Estimates())
                        : entry),
            ],
        };
}
