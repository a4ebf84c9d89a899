using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>Does jobs in a process that is replaced whenever it hangs or dies.</summary>
internal sealed class ProcessWorker(WorkerSetup setup, int? memoryMb, CancellationToken cancellation) : IWorker
{
    private const int MostKills = 3;

    // When a whole job is being ended from outside, the runner's own signal is about to arrive.
    private static readonly TimeSpan WaitForSignal = TimeSpan.FromMilliseconds(200);

    private WorkerProcess? process;

    public double Progress { get; private set; }

    public Action<string>? Warned { get; set; }

    /// <summary>
    /// A job is blamed for a death only in a process that has done nothing else, and for being killed only if that keeps
    /// happening. Otherwise it resumes in a new process, so that no plug-in pays for another's leak.
    /// </summary>
    public JobResult Do(Job job)
    {
        for (var kills = 0; ;)
        {
            var fresh = process is null;
            var reply = !fresh || Start() ? Exchange(job) : null;
            if (reply?.Result is { CutShort: false } finished)
            {
                return finished;
            }

            var (killed, cause) = process!.PostMortem();
            Dispose();
            cancellation.WaitHandle.WaitOne(reply is null && killed ? WaitForSignal : TimeSpan.Zero);
            cancellation.ThrowIfCancellationRequested();
            var blamed = reply is not null ? fresh || !reply.MayBeInherited : fresh && (!killed || ++kills == MostKills);
            if (blamed)
            {
                return reply?.Result ?? new(new(Status.Failed, cause, 0, Replayable: true), CutShort: true);
            }
        }
    }

    public void Dispose()
    {
        process?.Dispose();
        process = null;
    }

    // False if the process was killed before it was ready.
    private bool Start()
    {
        cancellation.ThrowIfCancellationRequested();
        process = new WorkerProcess(memoryMb, cancellation);
        process.Channel.Send(new() { Setup = setup });
        if (Receive() is not null)
        {
            return true;
        }

        var (killed, cause) = process.PostMortem();
        return killed || cancellation.WaitHandle.WaitOne(WaitForSignal)
            ? false
            : throw new StudyStoppedException($"A worker could not start. {cause}");
    }

    // The message that holds the result; null if the process died.
    private WorkerMessage? Exchange(Job job)
    {
        process!.Begin(Path.Combine(setup.ResultsFolder, job.LogName));
        process.Channel.Send(new() { Job = job });
        WorkerMessage? reply;
        while ((reply = Receive()) is { Result: null })
        {
            Progress = reply.Progress ?? Progress;
            if (reply.Warning is { } warning)
            {
                Warned?.Invoke(warning);
            }
        }

        Progress = 0;
        return reply;
    }

    private WorkerMessage? Receive()
    {
        var message = process!.Channel.Receive();
        return message?.Fatal is { } fatal ? throw new StudyStoppedException(fatal) : message;
    }
}
