using System.Collections.Concurrent;
using System.Diagnostics;
using System.IO.Pipes;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Runner.Workers;

namespace ExpensiveOptBench.Runner;

/// <summary>The inside of a worker process.</summary>
public static class StudyWorker
{
    internal const string Argument = "--eob-worker";

    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>Whether a copy of this program can be a worker.</summary>
    internal static bool IsAvailable { get; private set; }

    /// <summary>
    /// Call this first in <c>Main</c> to allow <see cref="RunSettings.Isolated"/>, and to have <see cref="Study.Load"/> try a
    /// study's own plug-ins in a worker first. If the process was started as a worker it serves the runner and exits; otherwise
    /// it returns at once.
    /// </summary>
    public static void ServeIfAsked(string[] args)
    {
        if (args is not [Argument, var input, var output])
        {
            IsAvailable = true;
            return;
        }

        ProcessFamily.Found();

        // Standard error is left to the runtime and to native code, and the runner adds it to the log.
        ConsoleCopy.Install(Console.Out);
        var channel = new WorkerChannel(
            new AnonymousPipeClientStream(PipeDirection.In, input),
            new AnonymousPipeClientStream(PipeDirection.Out, output));
        try
        {
            var first = channel.Receive();
            if (first?.Setup is { } setup)
            {
                Serve(channel, setup);
            }
            else if (first?.Rehearsal is { } rehearsal)
            {
                Rehearse(channel, rehearsal);
            }
        }
        catch (Exception error) when (JobExecutor.StopsTheStudy(error) || error is StudyStoppedException)
        {
            channel.Send(new() { Fatal = error.Message });
        }

        // Threads and programs that plug-ins have left running must not keep the process alive, or outlive it.
        Quit();
    }

    /// <summary>Lifts the limits, and gives plug-ins and their programs the terminal. It does not reach workers.</summary>
    internal static void UseForeground() => RunOutput.IsForeground = true;

    private static void Serve(WorkerChannel channel, WorkerSetup setup)
    {
        using var presence = WorkerPresence.Announce(setup.ResultsFolder);
        using var executor = new JobExecutor(setup, isIsolated: true);
        executor.Activity.Warned = warning => channel.Send(new() { Warning = warning });
        executor.Activity.Returned = () =>
        {
            if (presence.IsDismissed())
            {
                channel.Send(new() { Fatal = FolderLock.TakenOver(setup.ResultsFolder).Message });
                Quit();
            }
        };
        using var jobs = Supervise(channel, executor.Activity);
        channel.Send(new());
        foreach (var job in jobs.GetConsumingEnumerable())
        {
            WithinMemory(channel, executor.Activity, () => channel.Send(new() { Result = executor.Execute(job) }));
        }
    }

    private static void Rehearse(WorkerChannel channel, Rehearsal rehearsal)
    {
        using var study = new StudyDefinition(SourceNode.Of(rehearsal.Study), rehearsal.StudyPath, rehearsal.BuiltInFolder);
        var activity = new WorkerActivity(study.File.Limits);
        Supervise(channel, activity);
        WithinMemory(channel, activity, () => rehearsal.Perform(study, activity, entry => channel.Send(new() { Entry = entry })));
        channel.Send(new() { Result = new(End: null) });
    }

    // Returns the jobs that the runner sends.
    private static BlockingCollection<Job> Supervise(WorkerChannel channel, WorkerActivity activity)
    {
        var jobs = new BlockingCollection<Job>();
        ProcessFamily.OnPrompt(() => ReportPrompt(channel));
        new Thread(() => Listen(channel, jobs)) { IsBackground = true }.Start();
        new Thread(() => WithinMemory(channel, activity, () => Watch(channel, activity))) { IsBackground = true }.Start();
        return jobs;
    }

    // The pipe closes when the runner dies, however it dies, and a worker must not go on without it.
    private static void Listen(WorkerChannel channel, BlockingCollection<Job> jobs)
    {
        while (channel.Receive() is { } message)
        {
            if (message.Job is { } job)
            {
                jobs.Add(job);
            }
            else
            {
                jobs.CompleteAdding();
            }
        }

        Quit();
    }

    private static void Watch(WorkerChannel channel, WorkerActivity activity)
    {
        for (var tick = 1; ; tick++)
        {
            Thread.Sleep(WatchInterval);
            if (activity.Overrun() is { } overrun)
            {
                channel.Send(new() { Result = new(overrun, CutShort: true) });
                Quit();
            }

            if (activity.Limits.MemoryMb is { } limit && ProcessFamily.Exceeds((long)limit << 20, withChildren: tick % 3 == 0))
            {
                ReportMemory(channel, activity.Limits);
            }

            if (tick % 5 == 0)
            {
                channel.Send(new() { Progress = activity.Progress });
            }
        }
    }

    private static void WithinMemory(WorkerChannel channel, WorkerActivity activity, Action work)
    {
        try
        {
            work();
        }
        catch (OutOfMemoryException)
        {
            ReportMemory(channel, activity.Limits);
        }
    }

    private static void ReportMemory(WorkerChannel channel, Limits limits)
    {
        var cause = limits.MemoryMb is { } limit
            ? $"It needed more memory than the limit of {limit} MB (limits.memoryMb)."
            : "It ran out of memory.";
        var end = new EndRecord(Status.Failed, cause, 0, Replayable: true);
        channel.Send(new() { Result = new(end, CutShort: true), MayBeInherited = true });
        Quit();
    }

    private static void ReportPrompt(WorkerChannel channel)
    {
        const string Cause = "It, or a program that it started, asked for input on the terminal (/dev/tty). Nobody can answer "
            + "during a study: give it a key or a batch option, or debug it with --foreground.";
        channel.Send(new() { Result = new(new(Status.Failed, Cause, 0, Replayable: true), CutShort: true) });
        Quit();
    }

    private static void Quit() => ProcessFamily.End(Process.GetCurrentProcess());
}
