using System.Collections.Concurrent;

namespace ExpensiveOptBench.Contracts.Optimisers;

/// <summary>Keeps continuations on the calling thread, whatever context the host has installed.</summary>
internal sealed class InlineScheduler : SynchronizationContext
{
    private readonly ConcurrentQueue<(SendOrPostCallback Callback, object? State)> posted = new();

    public override void Post(SendOrPostCallback d, object? state) => posted.Enqueue((d, state));

    public void Run(Action action)
    {
        var host = Current;
        SetSynchronizationContext(this);
        try
        {
            action();
            while (posted.TryDequeue(out var next))
            {
                next.Callback(next.State);
            }
        }
        finally
        {
            SetSynchronizationContext(host);
        }
    }
}
