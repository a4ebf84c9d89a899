using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Forest;

/// <summary>
/// SMAC's racing. A challenger runs on 1, 2, 4, ... of the incumbent's seeds, which are replication numbers. It is dropped as
/// soon as it is no better on those, and takes over if it is better on all. Any number of races may be under way at once.
/// </summary>
/// <param name="mostSeeds">The incumbent gains a seed before each new challenger, up to this many.</param>
/// <param name="firstSeed">The first replication number to use.</param>
/// <param name="sharesNumbers">If false, seeds only count runs, and every run has a replication number of its own.</param>
internal sealed class Intensifier(int mostSeeds, long firstSeed, bool sharesNumbers, RandomStream random)
{
    private readonly Dictionary<Point, Contender> contenders = [];
    private readonly Queue<Request> due = [];
    private Contender? incumbent;
    private long laterSeeds, runs;

    /// <summary>Null while nothing has succeeded.</summary>
    public Point? Incumbent => incumbent is { } best && double.IsFinite(best.MeanOn(best.Results.Keys)) ? best.Point : null;

    /// <summary>The next run of a race that is under way, or else the first of a new one.</summary>
    public Request Next(Func<Point> challenger)
    {
        if (due.Count == 0)
        {
            Start(challenger());
        }

        return due.Dequeue();
    }

    public void Tell(Point point, long replication, double merit)
    {
        var contender = ContenderAt(point);
        contender.Results[contender.Awaited.Remove(replication, out var seed) ? seed : replication] = merit;
        incumbent ??= contender;
        if (contender == incumbent || contender.Awaited.Count > 0)
        {
            return;
        }

        var common = contender.Results.Keys.Where(incumbent.Results.ContainsKey).ToList();
        var isAhead = common.Count == 0 || contender.MeanOn(common) < incumbent.MeanOn(common);
        if (isAhead && !Continue(contender, Math.Max(common.Count, 1)))
        {
            incumbent = contender;
        }
    }

    private void Start(Point point)
    {
        var challenger = ContenderAt(point);
        if (incumbent is null)
        {
            Run(challenger, challenger.Awaited.Count == 0 ? firstSeed : NewSeed());
            return;
        }

        // Once a small space has no new challenger left, more seeds are all that there is to learn from.
        var isSpent = challenger.Awaited.Count > 0 || Missing(challenger).Length == 0;
        if (isSpent || incumbent.Results.Count + incumbent.Awaited.Count < mostSeeds)
        {
            Run(incumbent, NewSeed());
        }

        if (!isSpent)
        {
            Continue(challenger, 1);
        }
    }

    // Runs it on up to so many of the incumbent's seeds that it lacks, in random order. False if it lacks none.
    private bool Continue(Contender challenger, int count)
    {
        var missing = Missing(challenger);
        random.Shuffle<long>(missing);
        foreach (var seed in missing.Take(count))
        {
            Run(challenger, seed);
        }

        return missing.Length > 0;
    }

    private long NewSeed() => firstSeed + ++laterSeeds;

    private long[] Missing(Contender challenger) => [.. incumbent!.Results.Keys.Except(challenger.Results.Keys)];

    private void Run(Contender contender, long seed)
    {
        var replication = sharesNumbers ? seed : firstSeed + runs++;
        contender.Awaited[replication] = seed;
        due.Enqueue(new(contender.Point) { FirstReplication = replication });
    }

    private Contender ContenderAt(Point point) =>
        contenders.TryGetValue(point, out var known) ? known : contenders[point] = new(point);

    private sealed class Contender(Point point)
    {
        public Point Point => point;

        public SortedList<long, double> Results { get; } = [];

        /// <summary>The seed of each replication that is still to come.</summary>
        public Dictionary<long, long> Awaited { get; } = [];

        public double MeanOn(IEnumerable<long> seeds)
        {
            var tally = new Tally();
            foreach (var seed in seeds)
            {
                tally.Add(Results[seed]);
            }

            return tally.Mean;
        }
    }
}
