namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// The evaluations that a search loop has in flight, and the ways in which it can wait for them. Where the run has one slot, a
/// slot is free only when all results are in, so the same loop is then sequential.
/// </summary>
internal sealed class Slots(OptimiserContext context)
{
    private readonly List<Request> unsent = [];
    private readonly LinkedList<(Request Request, Action<Observation> Arrive)> flights = [];
    private (Func<bool> IsOver, TaskCompletionSource Source)? wait;
    private long fresh = context.History.Select(one => one.Replication + 1).DefaultIfEmpty().Max();
    private bool isOffered;

    /// <summary>Whether it is asked for work while results are pending.</summary>
    public bool Overlap { get; set; }

    /// <summary>The budget that is neither spent nor in flight.</summary>
    public decimal Remaining { get; private set; } = context.Task.Budget;

    /// <summary>The point of each replication in flight, oldest first.</summary>
    public IReadOnlyList<Point> Pending => [.. flights.Select(flight => flight.Request.Point)];

    public bool AreIdle => flights.Count == 0;

    /// <summary>Starts replications without waiting for them, and returns one request for each.</summary>
    /// <param name="requests">What to simulate.</param>
    /// <param name="arrive">Is given each result.</param>
    public List<Request> Launch(IEnumerable<Request> requests, Action<Observation> arrive) =>
        Launch(requests, (_, observation) => arrive(observation));

    /// <summary>Starts a batch, whose results are given to <paramref name="finish"/> in its order once all are in.</summary>
    public void LaunchBatch(IReadOnlyList<Request> requests, Action<IReadOnlyList<Observation>> finish)
    {
        var results = new Observation[requests.Sum(request => request.Replications)];
        var missing = results.Length;
        Launch(requests, (place, observation) =>
        {
            results[place] = observation;
            if (--missing == 0)
            {
                finish(results);
            }
        });
    }

    /// <summary>Simulates a batch and waits for the whole of it.</summary>
    public async Task<IReadOnlyList<Observation>> Evaluate(params IReadOnlyList<Request> requests)
    {
        IReadOnlyList<Observation>? results = requests.Count == 0 ? [] : null;
        LaunchBatch(requests, batch => results = batch);
        await Until(() => results is not null);
        return results!;
    }

    /// <summary>Gives one more party the results that are now in flight, as they arrive.</summary>
    public void AlsoTell(Action<Observation> arrive)
    {
        for (var flight = flights.First; flight is not null; flight = flight.Next)
        {
            flight.ValueRef.Arrive += arrive;
        }
    }

    /// <summary>Waits until all that was launched has started, and there is room for more.</summary>
    public Task Free() => Until(() => AreIdle || (isOffered && unsent.Count == 0));

    /// <summary>Waits for one more result, if any is in flight.</summary>
    public Task NextResult()
    {
        var before = flights.Count;
        return Until(() => AreIdle || flights.Count < before);
    }

    public Task Until(Func<bool> isOver) => isOver() ? Task.CompletedTask : (wait = (isOver, new())).Value.Source.Task;

    /// <summary>Lets the loop go on, if what it waits for has come.</summary>
    /// <param name="hasFreeSlot">Whether the runner is asking for work to fill a slot.</param>
    public void Resume(bool hasFreeSlot)
    {
        isOffered = hasFreeSlot;
        if (wait is var (isOver, source) && isOver())
        {
            wait = null;
            source.SetResult();
        }
    }

    /// <summary>Takes what has been launched since the last call.</summary>
    public List<Request> Send()
    {
        List<Request> batch = [.. unsent];
        unsent.Clear();
        return batch;
    }

    public void Deliver(Observation observation)
    {
        var flight = flights.First;
        while (flight is not null && !Answers(observation, flight.Value.Request))
        {
            flight = flight.Next;
        }

        flights.Remove(flight ?? throw new InvalidOperationException($"No request at {observation.Point} awaits a result."));
        flight.Value.Arrive(observation);
    }

    /// <summary>Whether an observation is the result of a request for one replication.</summary>
    public static bool Answers(Observation observation, Request request) =>
        (request.FirstReplication ?? observation.Replication) == observation.Replication
        && request.Fidelity!.Name == observation.Fidelity.Name
        && request.Point == observation.Point;

    private List<Request> Launch(IEnumerable<Request> requests, Action<int, Observation> arrive)
    {
        List<Request> singles = [];
        foreach (var asked in requests)
        {
            // Results that overlap come in any order, and are known by their numbers.
            var request = Overlap && asked.FirstReplication is null ? asked with { FirstReplication = fresh } : asked;
            fresh = Math.Max(fresh, request.FirstReplication + request.Replications ?? 0);
            unsent.Add(request);
            var fidelity = request.Fidelity ?? context.Task.TopFidelity;
            for (var k = 0; k < request.Replications; k++)
            {
                var place = singles.Count;
                singles.Add(new(request.Point) { Fidelity = fidelity, FirstReplication = request.FirstReplication + k });
                flights.AddLast((singles[place], observation => arrive(place, observation)));
                Remaining -= fidelity.Cost;
            }
        }

        return singles;
    }
}
