using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>Somewhere that jobs are done, one at a time.</summary>
internal interface IWorker : IDisposable
{
    /// <summary>How much of the current job is done, from 0 to 1. Any thread may ask.</summary>
    double Progress { get; }

    /// <summary>Receives problems' warnings, on any thread.</summary>
    Action<string>? Warned { get; set; }

    /// <exception cref="StudyStoppedException">No job can go on.</exception>
    JobResult Do(Job job);
}

/// <param name="End">How a run ended, or what cut the job short; null for an assessment that finished.</param>
/// <param name="CutShort">Whether the worker hung or died, so that the journal does not say what happened.</param>
internal sealed record JobResult(EndRecord? End, bool CutShort = false)
{
    /// <summary>What a single replication gave.</summary>
    public EvaluationRecord? Evaluation { get; init; }
}

/// <summary>Does jobs in this process, where a plug-in that hangs or crashes cannot be contained.</summary>
/// <remarks>As a slot, it has an overseer: the activity of the job that it works for.</remarks>
internal sealed class ThreadWorker(WorkerSetup setup, CancellationToken cancellation, WorkerActivity? overseer = null)
    : IWorker
{
    private JobExecutor? executor;

    public double Progress => executor?.Activity.Progress ?? 0;

    public Action<string>? Warned { get; set; }

    public JobResult Do(Job job)
    {
        if (executor is null)
        {
            executor = new JobExecutor(setup, isIsolated: false, cancellation);
            overseer?.Oversee(executor.Activity);
        }

        executor.Activity.Warned = Warned;
        return executor.Execute(job);
    }

    public void Dispose() => executor?.Dispose();
}
