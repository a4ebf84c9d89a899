using System.Collections.Concurrent;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>
/// The workers behind a job's slots, each with its own copy of the problem. They are kept from job to job, since a problem may
/// be slow to set up.
/// </summary>
/// <param name="setup">The study.</param>
/// <param name="activity">That of the worker whose jobs they serve.</param>
/// <param name="isIsolated">Whether that worker is a process.</param>
/// <param name="cancellation">Stops them.</param>
internal sealed class SlotWorkers(WorkerSetup setup, WorkerActivity activity, bool isIsolated, CancellationToken cancellation)
    : IDisposable
{
    private readonly ConcurrentDictionary<(int Slot, bool IsProcess), IWorker> workers = [];

    /// <summary>Null unless there is more than one slot.</summary>
    public SlotMaker? For(ProblemEntry problem, int? count, ulong streamsKey)
    {
        // A user's DLL may keep state in a native library, or crash, and a memory limit is one for each simulation. A built-in
        // does no harm on a thread, which is cheaper by far.
        var isProcess = isIsolated && (!problem.BuiltIn || activity.Limits.MemoryMb is not null);
        var log = (RunOutput.Own as JobLog)?.Name;
        return count is not > 1 ? null : new(count.Value, arrivals => new RealSlots(count.Value, Simulate, arrivals));

        EvaluationRecord Simulate(int slot, Flight flight)
        {
            var began = AwakeClock.Seconds;
            var wanted = new Replication(flight.Point.ToArray(), flight.Fidelity, flight.Replication, streamsKey);
            var result = workers.GetOrAdd((slot, isProcess), _ => Start(isProcess))
                .Do(new(JobKind.Replicate, problem.Label, 0, []) { Replication = wanted, LentLog = log });
            activity.Returned?.Invoke();
            var seconds = AwakeClock.Seconds - began;
            return result.Evaluation
                ?? new(wanted.Fidelity, wanted.Number, wanted.X, double.NaN, [], result.End!.Error, 0, seconds);
        }
    }

    // Each may wait a moment for a program of its own to leave.
    public void Dispose()
    {
        List<Thread> threads = [.. workers.Values.Select(worker => new Thread(worker.Dispose) { IsBackground = true })];
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
    }

    private IWorker Start(bool isProcess) => isProcess
        ? new ProcessWorker(setup, activity.Limits.MemoryMb, cancellation) { Warned = activity.Warn }
        : new ThreadWorker(setup, cancellation, activity) { Warned = activity.Warn };
}
