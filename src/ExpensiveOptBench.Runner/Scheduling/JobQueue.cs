using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>
/// Hands jobs to workers. Runs go repeat by repeat, and an assessment as soon as its runs have ended, so that an unfinished
/// study already compares all entrants.
/// </summary>
internal sealed class JobQueue
{
    private readonly object gate = new();
    private readonly Queue<Job> runs;
    private readonly Queue<Job> assessments = new();
    private readonly Dictionary<RunKey, Waiting> waitingOn = [];
    private int untaken;

    /// <param name="pending">The runs to make.</param>
    /// <param name="after">Jobs that each wait for those of their runs that are pending.</param>
    public JobQueue(ICollection<RunKey> pending, IReadOnlyList<Job> after)
    {
        runs = new(pending.OrderBy(run => run.Repeat).Select(Job.Of));
        All = [.. runs, .. after];
        untaken = All.Count;
        foreach (var job in after)
        {
            var waiting = new Waiting(job, [.. job.Runs.Where(pending.Contains)]);
            foreach (var run in waiting.Runs)
            {
                waitingOn[run] = waiting;
            }

            Release(waiting);
        }
    }

    public IReadOnlyList<Job> All { get; }

    /// <summary>Waits for a job; null when none is left, or the queue has been closed.</summary>
    public Job? Take()
    {
        lock (gate)
        {
            while (untaken > 0)
            {
                if (assessments.TryDequeue(out var job) || runs.TryDequeue(out job))
                {
                    untaken--;
                    Monitor.PulseAll(gate);
                    return job;
                }

                Monitor.Wait(gate);
            }

            return null;
        }
    }

    public void Finish(Job job)
    {
        lock (gate)
        {
            if (job.Kind == JobKind.Run && waitingOn.Remove(job.Runs[0], out var waiting))
            {
                waiting.Runs.Remove(job.Runs[0]);
                Release(waiting);
                Monitor.PulseAll(gate);
            }
        }
    }

    public void Close()
    {
        lock (gate)
        {
            untaken = 0;
            Monitor.PulseAll(gate);
        }
    }

    private void Release(Waiting waiting)
    {
        if (waiting.Runs.Count == 0)
        {
            assessments.Enqueue(waiting.Job);
        }
    }

    private sealed record Waiting(Job Job, HashSet<RunKey> Runs);
}
