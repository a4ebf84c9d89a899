using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>
/// Places in which a job's replications are in flight at once. They begin closed, so that a replay can submit and collect
/// flights without simulating any. One thread calls them.
/// </summary>
internal interface ISlots : IDisposable
{
    int Count { get; }

    /// <summary>The time on the job's clock. Setting it goes on from an earlier attempt.</summary>
    double ElapsedSeconds { get; set; }

    /// <summary>What an earlier attempt finished but had not journalled, until <see cref="TryOpen"/> succeeds.</summary>
    IReadOnlyList<EvaluationRecord> Leftovers { get; }

    /// <summary>Queues a flight for the next free slot.</summary>
    void Submit(Flight flight);

    /// <summary>Lets flights start, unless one of the <see cref="Leftovers"/> answers none of them.</summary>
    bool TryOpen();

    /// <summary>Waits for the first uncollected flight to finish; null if that cannot be known while closed.</summary>
    Flight? NextToArrive();

    /// <summary>Waits for a flight, and takes it out. Null if no slot has simulated it, which is then up to the caller.</summary>
    EvaluationRecord? Collect(Flight flight);
}

/// <param name="Count">How many slots a job has.</param>
/// <param name="Make">Makes them, for one attempt.</param>
internal sealed record SlotMaker(int Count, Func<Arrivals, ISlots> Make);

internal static class Slots
{
    // Enough that one slow replication at the head of the line leaves no slot idle, without holding a huge batch in memory.
    private const int AheadPerSlot = 64;

    /// <summary>The flights in their own order, each submitted well before its turn.</summary>
    public static IEnumerable<Flight> Spread(this ISlots slots, IEnumerable<Flight> flights)
    {
        Queue<Flight> ahead = [];
        foreach (var flight in flights)
        {
            if (flight.Known is null)
            {
                slots.Submit(flight);
            }

            ahead.Enqueue(flight);
            if (ahead.Count > AheadPerSlot * slots.Count)
            {
                yield return ahead.Dequeue();
            }
        }

        while (ahead.TryDequeue(out var flight))
        {
            yield return flight;
        }
    }
}
