using System.Diagnostics;
using System.Runtime.ExceptionServices;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Assessing;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Runner.Workers;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>One attempt to finish a study. It holds the results folder's lock until it is disposed.</summary>
internal sealed class StudyRun : IDisposable
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(250);

    private readonly Study study;
    private readonly RunSettings settings;
    private readonly FolderLock folderLock;
    private readonly JournalFolder journals;

    public StudyRun(Study study, RunSettings settings)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(settings.Workers);
        (this.study, this.settings, journals) = (study, settings, new JournalFolder(study.FolderFor(settings)));
        folderLock = FolderLock.Acquire(study.FolderFor(settings));
        try
        {
            if (journals.Exists)
            {
                WorkerPresence.AwaitNone(study.FolderFor(settings));
            }

            Plan = new WorkPlan(study, settings);
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    public WorkPlan Plan { get; }

    public ResultsFolder Execute(CancellationToken cancellation)
    {
        try
        {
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
            throw new StudyStoppedException(
                $"{outage.Message}\nThese failures are not charged. To wait for the simulator instead, set limits.outageSeconds.");
        }

        return ResultsFolder.Open(Plan.Folder);
    }

    public void Dispose() => folderLock.Dispose();

    private Manifest Publish(JobQueue queue, CancellationToken cancellation)
    {
        Reopen();
        Work(queue, cancellation);
        using var stored = new StoredRuns(Plan.Folder);
        var manifest = WithAnchors();
        return TableSet.Publish(Plan.Folder, manifest, [new JournalledRuns(journals, manifest), stored], cancellation);
    }

    // The runs are those that are stored, so their play-offs stand.
    private Manifest Restate()
    {
        var manifest = WithAnchors()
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
        Work(new JobQueue([], jobs.FindAll(job => !AssessorOf(job).IsDone)), cancellation);
        var results = jobs.ToDictionary(job => job.Problem, job => AssessorOf(job).PlayoffResult());
        published.With(problem => results.GetValueOrDefault(problem.Label, problem.Playoff!)).Write(Plan.Folder);
    }

    // The old manifest stays until failures are taken back, so that a repaired plug-in is never credited with its old runs.
    private void Reopen()
    {
        ((Plan.Stored ?? Plan.Manifest) with { Complete = false }).Write(Plan.Folder);
        Directory.CreateDirectory(journals.Path);
        Plan.Reopen();
        Plan.Manifest.Write(Plan.Folder);
    }

    private bool IsPublished() =>
        Plan.Stored is { Complete: true } stored
        && stored.Runs().SequenceEqual(Plan.Runs)
        && Plan.MissingTable is null
        && !Plan.RetriesPlayoffs
        && !Plan.Grown.Any()
        && Plan.Rescored.All(problem => problem.Threshold is null);

    private Manifest WithAnchors() =>
        Plan.Manifest with
        {
            Problems =
            [
                .. Plan.Manifest.Problems.Select(entry =>
                    AnchorEstimate.IsNeeded(entry) && AssessorOf(WorkPlan.AnchorsJob(entry.Label)) is { IsDone: true } done
                        ? AnchorEstimate.Apply(entry, done.Estimates())
                        : entry),
            ],
        };

    private Assessor AssessorOf(Job job) => new(job, study.Definition.Problem(job.Problem), Plan.Manifest, journals);

    private void Work(JobQueue queue, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var closing = stop.Token.Register(queue.Close);
        var meter = new ProgressMeter(queue.All, Plan.Runs.Count);
        Exception? first = null;
        void Guarded(Action work)
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref first, error, null);
                stop.Cancel();
            }
        }

        // Optimisers that recurse deeply get as much stack as they would on a main thread.
        List<Thread> threads =
        [
            .. Enumerable
                .Range(0, Math.Min(settings.Workers, queue.All.Count))
                .Select(_ => new Thread(() => Guarded(() => Serve(queue, meter, stop.Token)), maxStackSize: 8 << 20)),
        ];
        threads.ForEach(thread => thread.Start());
        foreach (var thread in threads)
        {
            for (var over = false; !over; Guarded(() => settings.Progress?.Invoke(meter.Read())))
            {
                over = thread.Join(ReportInterval);
                Guarded(folderLock.Confirm);
            }
        }

        if (first is OutageException || meter.Outage is not null)
        {
            // The other jobs may have met the outage too, and been stopped before they could tell.
            meter.InFlight.Select(job => job.JournalIn(journals)).ToList().ForEach(journal => journal.Append(new OutageRecord()));
        }

        cancellation.ThrowIfCancellationRequested();
        if (first is not null)
        {
            ExceptionDispatchInfo.Throw(first);
        }
    }

    private void Serve(JobQueue queue, ProgressMeter meter, CancellationToken cancellation)
    {
        var setup = new WorkerSetup(
            Path.GetFullPath(Plan.Folder),
            Path.GetFullPath(study.Definition.Path),
            study.Definition.Catalogue.BuiltInFolder);
        using IWorker worker = settings.Isolated
            ? new ProcessWorker(setup, study.Definition.File.Limits.MemoryMb, cancellation)
            : new ThreadWorker(setup, cancellation);
        while (queue.Take() is { } job)
        {
            var began = Stopwatch.GetTimestamp();
            meter.Begin(worker, job);
            var end = Outlast(job, worker, meter, cancellation);
            meter.Finish(worker, WorkerActivity.SecondsSince(began), end);
            queue.Finish(job);
        }
    }

    private EndRecord? Outlast(Job job, IWorker worker, ProgressMeter meter, CancellationToken cancellation)
    {
        var wait = new OutageWait(job.JournalIn(journals), study.Definition.File.Limits.OutageSeconds);
        var end = Complete(job, worker);
        for (; end is { Status: OutageException.Status, Error: { } outage }; end = Complete(job, worker))
        {
            job.JournalIn(journals).Append(new OutageRecord());
            var pause = wait.NextPause() ?? throw new OutageException(outage);
            meter.Outage = outage;
            cancellation.WaitHandle.WaitOne(pause);
            cancellation.ThrowIfCancellationRequested();
            meter.Outage = null;
        }

        return end;
    }

    // A run that is cut short has ended. An assessment fails the replication at fault, and goes on.
    private EndRecord? Complete(Job job, IWorker worker)
    {
        var result = worker.Do(job);
        for (; result.CutShort && job.Kind != JobKind.Run; result = worker.Do(job))
        {
            var assessor = AssessorOf(job);
            if (assessor.IsDone)
            {
                return null;
            }

            assessor.FailCurrentReplication(result.End!.Error!);
        }

        if (result is { CutShort: true, End: { } end } && new RunState(job.JournalIn(journals)) is { End: null } state)
        {
            job.JournalIn(journals)
                .Append(end with { OptimiserSeconds = Math.Max(end.OptimiserSeconds, state.OptimiserSeconds) });
        }

        return result.End;
    }
}
