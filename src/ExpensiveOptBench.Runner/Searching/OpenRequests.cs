namespace ExpensiveOptBench.Runner.Searching;

/// <summary>
/// The points that an optimiser has asked for and not yet been told of, by the point that is simulated for them. Several may
/// differ only in inactive variables, and an optimiser that knows nothing of conditions must get back the very point it gave.
/// </summary>
/// <param name="top">The fidelity of a request that names none.</param>
internal sealed class OpenRequests(Fidelity top)
{
    // Oldest first. A request is split up as the numbers of its replications become known.
    private readonly Dictionary<Point, List<Request>> bySimulated = [];

    public void Add(Point simulated, Request asked)
    {
        bySimulated.TryAdd(simulated, []);
        bySimulated[simulated].Add(asked);
    }

    /// <summary>The point that was asked for in a replication that is in flight; null if there is none.</summary>
    public Point? Pending(Request one)
    {
        var asked = Take(one.Point, one.Fidelity ?? top, one.FirstReplication ?? 0);
        if (asked is not null)
        {
            Add(one.Point, one with { Point = asked, Replications = 1 });
        }

        return asked;
    }

    /// <summary>The point that was asked for in a replication that has ended; null if there is none.</summary>
    public Point? Close(Observation one) => Take(one.Point, one.Fidelity, one.Replication);

    private Point? Take(Point simulated, Fidelity fidelity, long replication)
    {
        var requests = bySimulated.GetValueOrDefault(simulated, []);
        int Find(Predicate<Request> fits) => requests.FindIndex(one => (one.Fidelity ?? top).Name == fidelity.Name && fits(one));
        var at = Find(one => one.FirstReplication <= replication && replication < one.FirstReplication + one.Replications);
        at = at >= 0 ? at : Find(one => one.FirstReplication is null);
        if (at < 0)
        {
            return null;
        }

        var found = requests[at];
        var before = (int)(replication - found.FirstReplication ?? 0);
        Request[] rest =
        [
            found with { Replications = before },
            found with { FirstReplication = found.FirstReplication + before + 1, Replications = found.Replications - before - 1 },
        ];
        requests.RemoveAt(at);
        requests.InsertRange(at, rest.Where(part => part.Replications > 0));
        if (requests.Count == 0)
        {
            bySimulated.Remove(simulated);
        }

        return found.Point;
    }
}
