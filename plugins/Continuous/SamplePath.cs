namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>The function that common random numbers make of a simulator. Nothing is paid for twice.</summary>
internal sealed class SamplePath(OptimiserContext context, Evaluator evaluate)
{
    private readonly Dictionary<Point, List<double>> merits = [];
    private long firstReplication = context.History.Select(earlier => earlier.Replication + 1).DefaultIfEmpty().Max();

    public bool IsNoisy { get; } = !context.Task.TopFidelity.IsDeterministic;

    /// <summary>How many replications make a value. Raising it extends the samples that points already have.</summary>
    public int Replications
    {
        get;
        set => field = IsNoisy ? value : 1;
    } = 1;

    /// <summary>Goes on to numbers that the run has not used. Without noise every value stays valid.</summary>
    public void Renew(int replications)
    {
        if (IsNoisy)
        {
            firstReplication += merits.Values.Select(sample => sample.Count).DefaultIfEmpty().Max();
            merits.Clear();
            Replications = replications;
        }
    }

    public bool Knows(Site site) => SampleAt(site).Count >= Replications;

    public Tally TallyAt(Site site) => TallyOf(SampleAt(site));

    /// <summary>The standard deviation of the difference between two sites on the same numbers.</summary>
    public double DeviationBetween(Site one, Site other) =>
        TallyOf(SampleAt(one).Zip(SampleAt(other), (here, there) => here - there)).StandardDeviation;

    public async Task<double> At(Site site) => (await At([site]))[0];

    /// <summary>The mean merits, simulated in one batch; positive infinity where most replications failed.</summary>
    public async Task<double[]> At(IReadOnlyList<Site> sites)
    {
        List<Request> requests =
        [
            .. from site in sites.DistinctBy(site => KeyOf(site.Point))
               let paid = SampleAt(site).Count
               where paid < Replications
               select new Request(site.Point)
               {
                   Replications = Replications - paid,
                   FirstReplication = IsNoisy ? firstReplication + paid : null,
               },
        ];
        var observations = await evaluate(requests);
        var points = requests.SelectMany(request => Enumerable.Repeat(KeyOf(request.Point), request.Replications));
        foreach (var (point, observation) in points.Zip(observations))
        {
            merits.TryAdd(point, []);
            merits[point].Add(observation.Merit);
        }

        return [.. sites.Select(site => TallyAt(site).Mean)];
    }

    private Point KeyOf(Point point) => context.Space.Canonical(point);

    private List<double> SampleAt(Site site) => merits.GetValueOrDefault(KeyOf(site.Point)) ?? [];

    private Tally TallyOf(IEnumerable<double> values)
    {
        var tally = new Tally();
        foreach (var value in values.Take(Replications))
        {
            tally.Add(value);
        }

        return tally;
    }
}
