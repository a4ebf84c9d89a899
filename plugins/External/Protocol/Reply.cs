using System.Text.Json;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>A message from the program. The property names are the protocol's keys.</summary>
internal sealed record Reply(long EobReply) : INumbered
{
    public int? Protocol { get; init; }

    public bool AsksAhead { get; init; }

    public IReadOnlyList<RequestMessage?>? Requests { get; init; }

    public double?[]? Point { get; init; }

    public IReadOnlyList<bool>? Region { get; init; }

    public IReadOnlyList<OrderedDictionary<string, JsonElement>?>? Trace { get; init; }

    public IReadOnlyList<HashSet<string>?>? Coordinates { get; init; }

    public string? Chore { get; init; }

    public int Count { get; init; } = 1;

    public IReadOnlyList<double?[]?>? Points { get; init; }

    public List<Request> ToRequests(SearchTask task, string call) => Requests is null || Requests.Contains(null)
        ? throw new ProgramFaultException($"must answer \"{call}\" with a list of objects under \"requests\"; [] ends the run.")
        : [.. Requests.Select(request => ToRequest(request!, task))];

    public Point? ToRecommendation(Space space) => Point is null ? null : Feasible(Point, space, "recommended");

    public IReadOnlyList<bool>? ToRegion(SearchTask task) => Region is null || Region.Count == task.Threshold?.Grid.Count
        ? Region
        : throw new ProgramFaultException($"classified {Region.Count} points, but the grid has {task.Threshold?.Grid.Count}.");

    public List<double[]> ToVectors(Space space) => Points is not null && Points.All(x => x?.Length == space.Dimension)
        ? [.. Points.Select(x => Numbers(x!))]
        : throw new ProgramFaultException(
            $"must give the chore \"{Chore}\" a list of \"points\", each of {space.Dimension} numbers.");

    public List<TraceValue[]> TraceRows() =>
    [
        .. (Trace ?? []).Select((row, n) => (row ?? []).Select(ToCell)
            .Select(cell => cell with { IsCoordinate = Coordinates?.ElementAtOrDefault(n)?.Contains(cell.Name) == true })
            .ToArray()),
    ];

    private static double[] Numbers(double?[] values) => Array.ConvertAll(values, value => value ?? double.NaN);

    // The runner would refuse the point too, but could not show the program's output.
    private static Point Feasible(double?[] values, Space space, string verb)
    {
        var point = Contracts.Point.Of(Numbers(values));
        return space.WhyInfeasible(point) is { } reason
            ? throw new ProgramFaultException($"{verb} an invalid point: {reason}.")
            : point;
    }

    private static Request ToRequest(RequestMessage request, SearchTask task)
    {
        if (request is { Replications: < 1 } or { FirstReplication: < 0 or > 1L << 53 })
        {
            throw new ProgramFaultException("must request at least 1 replication, with a \"firstReplication\" from 0 to 2^53.");
        }

        var name = request.Fidelity ?? task.TopFidelity.Name;
        return new(Feasible(request.Point, task.Space, "requested"))
        {
            Fidelity = task.Fidelities.FirstOrDefault(fidelity => fidelity.Name == name) ?? throw new ProgramFaultException(
                $"requested the fidelity \"{name}\". The problem has {string.Join(", ", task.Fidelities.Select(f => f.Name))}."),
            Replications = request.Replications ?? 1,
            FirstReplication = request.FirstReplication,
        };
    }

    private static TraceValue ToCell(KeyValuePair<string, JsonElement> cell) => cell.Value.ValueKind switch
    {
        JsonValueKind.Number => new(cell.Key, cell.Value.GetDouble()),
        JsonValueKind.Null => new(cell.Key, double.NaN),
        JsonValueKind.String => new(cell.Key, cell.Value.GetString()!),
        _ => new(cell.Key, cell.Value.GetRawText()),
    };

    internal sealed record RequestMessage(
        double?[] Point, string? Fidelity = null, int? Replications = null, long? FirstReplication = null);
}
