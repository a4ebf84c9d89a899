using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Assessing;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Runner.Workers;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>Has workers do a queue of jobs, and sees each job through crashes and outages.</summary>
internal sealed class Dispatcher(Study study, WorkPlan plan, RunSettings settings, FolderLock folderLock)
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(250);

    private readonly JournalFolder journals = new(plan.Folder);
    private readonly ConcurrentDictionary<string, bool> warned = [];

    private int Workers => settings.StatedWorkers ?? Math.Max(1, settings.Workers / plan.Manifest.RealSlots);

    public Assessor AssessorOf(Job job) => new(job, study.Definition.Problem(job.Problem), plan.Manifest, journals);

    /// <exception cref="OutageException">A simulator is out of order. Its failures have been taken back.</exception>
    public void Work(JobQueue queue, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var closing = stop.Token.Register(queue.Close);
        var meter = new ProgressMeter(queue.All, plan.Runs.Count);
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
                .Range(0, Math.Min(Workers, queue.All.Count))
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
            Path.GetFullPath(plan.Folder),
            study.Definition.FullPath,
            study.Definition.Catalogue.BuiltInFolder);
        using IWorker worker = settings.Isolated
            ? new ProcessWorker(setup, study.Definition.File.Limits.MemoryMb, cancellation)
            : new ThreadWorker(setup, cancellation);
        worker.Warned = warning => Warn(meter, warning);
        while (queue.Take() is { } job)
        {
            var began = Stopwatch.GetTimestamp();
            meter.Begin(worker, job);
            var end = Outlast(job, worker, meter, cancellation);
            meter.Finish(worker, WorkerActivity.SecondsSince(began), Located(end, job));
            queue.Finish(job);
        }
    }

    // The stored message has no path, since a folder moves and its runs are compared with others.
    private EndRecord? Located(EndRecord? end, Job job) =>
        end?.Error is { } error && Path.Combine(plan.Folder, job.LogName) is var log && File.Exists(log)
            ? end with { Error = $"{error}\nIts log is {log}" }
            : end;

    private void Warn(ProgressMeter meter, string warning)
    {
        // Workers may name different files or figures on later lines.
        if (warned.TryAdd(warning.Split('\n')[0], true))
        {
            meter.Warn(warning);
        }
    }

    private EndRecord? Outlast(Job job, IWorker worker, ProgressMeter meter, CancellationToken cancellation)
    {
        var wait = new OutageWait(job.JournalIn(journals), study.Definition.File.Limits.OutageSeconds);
        var end = Complete(job, worker);
        for (; end is { Status: OutageException.Status, Error: { } outage }; end = Complete(job, worker))
        {
            job.JournalIn(journals).Append(new OutageRecord());
            var pause = wait.NextPause() ?? throw new OutageException($"{outage}\n{wait.Advice}");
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
