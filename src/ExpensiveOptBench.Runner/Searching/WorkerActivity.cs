using System.Collections.Concurrent;
using System.Diagnostics;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>
/// What a worker is doing and how long it may take. The working thread enforces the limits between calls to plug-ins; a
/// watchdog on another thread asks <see cref="Overrun"/> about the calls that never return. Time is that of the
/// <see cref="AwakeClock"/>.
/// </summary>
internal sealed class WorkerActivity(Limits limits, CancellationToken cancellation = default) : Supervisor
{
    // A problem that keeps the time limit itself needs a moment to stop its program and report the failure.
    private const double SecondsOfGrace = 3;

    private readonly ConcurrentBag<WorkerActivity> slots = [];
    private double began;
    private double deadline = double.PositiveInfinity;
    private volatile Call current;

    private enum Call
    {
        SetUp,
        Optimiser,
        Simulator,
    }

    public Limits Limits => limits;

    /// <summary>Called whenever a plug-in has returned, and so before its result is written.</summary>
    public Action? Returned { get; set; }

    /// <summary>Receives the warnings that a problem gives while it simulates.</summary>
    public Action<string>? Warned { get; set; }

    /// <summary>How much of the current job is done, from 0 to 1.</summary>
    public double Progress { get; set; }

    /// <summary>The optimiser's time in the current job, up to its last return.</summary>
    public double OptimiserSeconds { get; private set; }

    private string OptimiserTimeout =>
        FormattableString.Invariant($"The optimiser passed its limit of {limits.OptimiserSeconds} s (limits.optimiserSeconds).");

    private string EvaluationTimeout =>
        FormattableString.Invariant(
            $"An evaluation passed its limit of {limits.EvaluationSeconds} s (limits.evaluationSeconds).");

    private string SetUpTimeout =>
        FormattableString.Invariant($"It passed the limit of {limits.SetupSeconds} s for setting up (limits.setupSeconds).");

    /// <summary>The time since a <see cref="Stopwatch"/> timestamp, suspensions included.</summary>
    public static double SecondsSince(long timestamp) => (Stopwatch.GetTimestamp() - timestamp) / (double)Stopwatch.Frequency;

    /// <param name="optimiserSeconds">What a run's earlier optimisers have already taken.</param>
    public void Reset(double optimiserSeconds = 0) =>
        (Progress, OptimiserSeconds, deadline) = (0, optimiserSeconds, double.PositiveInfinity);

    /// <summary>Makes <see cref="Overrun"/> answer for a slot on another thread too.</summary>
    public void Oversee(WorkerActivity slot) => slots.Add(slot);

    public void EnterSetUp() => Enter(Call.SetUp, limits.SetupSeconds);

    public void EnterOptimiser() => Enter(Call.Optimiser, limits.OptimiserSeconds - OptimiserSeconds);

    /// <summary>The reason, if the optimiser is now over its limit.</summary>
    public string? LeaveOptimiser()
    {
        Volatile.Write(ref deadline, double.PositiveInfinity);
        OptimiserSeconds += AwakeClock.Seconds - began;
        Returned?.Invoke();
        return OptimiserSeconds > limits.OptimiserSeconds ? OptimiserTimeout : null;
    }

    public void EnterCleanUp() => Enter(Call.Optimiser, limits.OptimiserSeconds + SecondsOfGrace);

    public void EnterSimulator()
    {
        cancellation.ThrowIfCancellationRequested();
        Enter(Call.Simulator, limits.EvaluationSeconds + SecondsOfGrace);
    }

    /// <summary>The reason, if the simulator passed its limit without reporting a failure itself.</summary>
    public string? LeaveSimulator(EvaluationRecord result)
    {
        Volatile.Write(ref deadline, double.PositiveInfinity);
        Returned?.Invoke();
        if (result.Error is not null)
        {
            // In one process, Ctrl-C also reaches the simulator's program, whose death is then no result.
            cancellation.ThrowIfCancellationRequested();
        }

        // A problem that tries again has the whole limit for each try.
        var isOver = result.ProblemSeconds > limits.EvaluationSeconds && AwakeClock.Seconds - began > limits.EvaluationSeconds;
        return result.Error is null && isOver ? EvaluationTimeout : null;
    }

    public override void Warn(string message) => Warned?.Invoke(message);

    public override T Untimed<T>(Func<CancellationToken, T> work)
    {
        Volatile.Write(ref deadline, double.PositiveInfinity);
        try
        {
            return work(cancellation);
        }
        finally
        {
            Enter(Call.Simulator, limits.EvaluationSeconds + SecondsOfGrace);
        }
    }

    /// <summary>How the job ends, if the current call has passed its deadline.</summary>
    public EndRecord? Overrun() => slots.Prepend(this).Select(one => one.OwnOverrun()).FirstOrDefault(end => end is not null);

    private EndRecord? OwnOverrun() =>
        AwakeClock.Seconds <= Volatile.Read(ref deadline) ? null
        : current == Call.Optimiser
            ? new(Status.Timeout, OptimiserTimeout, OptimiserSeconds + AwakeClock.Seconds - began, Replayable: true)
        : new(Status.Timeout, current == Call.SetUp ? SetUpTimeout : EvaluationTimeout, OptimiserSeconds, Replayable: true);

    private void Enter(Call call, double? seconds)
    {
        (current, began) = (call, AwakeClock.Seconds);
        Volatile.Write(ref deadline, began + (seconds ?? double.PositiveInfinity));
    }
}
