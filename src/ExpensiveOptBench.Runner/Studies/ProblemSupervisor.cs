namespace ExpensiveOptBench.Runner.Studies;

/// <summary>Stands between one problem and the worker that is calling it, if there is one.</summary>
/// <param name="warn">Takes the warnings that are given outside any job.</param>
internal sealed class ProblemSupervisor(Action<string>? warn = null) : Supervisor
{
    private Supervisor? worker;

    /// <summary>The time spent in <see cref="Untimed"/> during the current replication.</summary>
    public double UntimedSeconds { get; private set; }

    /// <summary>Whether the current replication has given up because the study is being stopped.</summary>
    public bool IsStopped { get; private set; }

    /// <summary>What warnings to a worker start with.</summary>
    public string Subject { get; init; } = "";

    public void BeginReplication(Supervisor? caller) => (worker, UntimedSeconds, IsStopped) = (caller, 0, false);

    public override void Warn(string message) => (worker is null ? warn : worker.Warn)?.Invoke(Subject + message);

    public override T Untimed<T>(Func<CancellationToken, T> work)
    {
        var (began, before) = (AwakeClock.Seconds, UntimedSeconds);
        try
        {
            return (worker ?? new()).Untimed(cancellation =>
            {
                try
                {
                    return work(cancellation);
                }
                catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
                {
                    IsStopped = true;
                    throw;
                }
            });
        }
        finally
        {
            UntimedSeconds = before + AwakeClock.Seconds - began;
        }
    }
}
