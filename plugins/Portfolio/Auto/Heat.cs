namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>One round of a race: each runner is simulated on the same replication numbers.</summary>
internal sealed class Heat(List<Point> runners, long first, int each)
{
    private readonly Observation?[][] results = [.. runners.Select(_ => new Observation?[each])];

    /// <param name="isAbreast">Whether to go number by number, so that the first results to arrive can be compared.</param>
    public IEnumerable<Request> Requests(bool isAbreast) => isAbreast
        ? from k in Enumerable.Range(0, each) from point in runners select new Request(point) { FirstReplication = first + k }
        : runners.Select(point => new Request(point) { Replications = each, FirstReplication = first });

    public void Add(Observation observation) =>
        results[runners.IndexOf(observation.Point)][observation.Replication - first] = observation;

    /// <summary>
    /// The results so far, in blocks whose runners all have the same replication numbers. A finished heat is one block.
    /// </summary>
    public IEnumerable<(List<Point> Runners, List<Observation[]> Results)> Blocks() =>
        from k in Enumerable.Range(0, each)
        group k by results.Select((own, i) => own[k] is null ? 0 : 1 << i).Sum() into numbers
        let present = Enumerable.Range(0, runners.Count).Where(i => results[i][numbers.First()] is not null).ToList()
        where present.Count > 0
        select (present.ConvertAll(i => runners[i]), present.ConvertAll(i => numbers.Select(k => results[i][k]!).ToArray()));
}
