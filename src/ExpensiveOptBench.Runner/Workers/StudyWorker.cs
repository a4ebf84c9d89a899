using System.Collections.Concurrent;
using System.Diagnostics;
using System.IO.Pipes;

namespace ExpensiveOptBench.Runner;

/// <summary>The inside of a worker process.</summary>
public static class StudyWorker
{
    internal const string Argument = "--eob-worker";

    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// Call this first in <c>Main</c> to allow <see cref="RunSettings.Isolated"/>. If the process was started as a worker it
    /// serves the runner and exits; otherwise it returns at once.
    /// </summary>
    public static void ServeIfAsked(string[] args)
    {
        if (args is not [Argument, var input, var output])
        {
            return;
        }

        ProcessFamily.Found();
        var channel = new WorkerChannel(
            new AnonymousPipeClientStream(PipeDirection.In, input),
            new AnonymousPipeClientStream(PipeDirection.Out, output));
        try
        {
            if (channel.Receive()?.Setup is { } setup)
            {
                Serve(channel, setup);
            }
        }
        catch (Exception error) when (JobExecutor.StopsTheStudy(error))
        {
            channel.Send(new() { Fatal = error.Message });
        }

        // Threads and programs that plug-ins have left running must not keep the process alive, or outlive it.
        Quit();
    }

    internal static string MemoryCause(Limits limits) =>
        limits.MemoryMb is { } limit
            ? $"It needed more memory than the limit of {limit} MB (limits.memoryMb)."
            : "It ran out of memory.";

    private static void Serve(WorkerChannel channel, WorkerSetup setup)
    {
        using var presence = WorkerPresence.Announce(setup.ResultsFolder);
        using var executor = new JobExecutor(setup);
        using var jobs = new BlockingCollection<Job>();
        new Thread(() => Listen(channel, jobs)) { IsBackground = true }.Start();
        new Thread(() => Watch(channel, executor)) { IsBackground = true }.Start();
        channel.Send(new());
        foreach (var job in jobs.GetConsumingEnumerable())
        {
            try
            {
                channel.Send(new() { Result = new(executor.Execute(job)) });
            }
            catch (OutOfMemoryException)
            {
                ReportMemory(channel, executor);
            }
        }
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

    private static void Watch(WorkerChannel channel, JobExecutor executor)
    {
        try
        {
            for (var tick = 1; ; tick++)
            {
                Thread.Sleep(WatchInterval);
                if (executor.Activity.Overrun() is { } overrun)
                {
                    channel.Send(new() { Result = new(overrun, CutShort: true) });
                    Quit();
                }

                if (executor.Limits.MemoryMb is { } limit
                    && ProcessFamily.ResidentBytes(withChildren: tick % 3 == 0) > (long)limit << 20)
                {
                    ReportMemory(channel, executor);
                }

                if (tick % 5 == 0)
                {
                    channel.Send(new() { Progress = executor.Activity.Progress });
                }
            }
        }
        catch (OutOfMemoryException)
        {
            ReportMemory(channel, executor);
        }
    }

    private static void ReportMemory(WorkerChannel channel, JobExecutor executor)
    {
        var end = new EndRecord(Status.Failed, MemoryCause(executor.Limits), 0, Replayable: true);
        channel.Send(new() { Result = new(end, CutShort: true), MayBeInherited = true });
        Quit();
    }

    private static void Quit() => ProcessFamily.End(Process.GetCurrentProcess());
}
