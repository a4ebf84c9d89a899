namespace ExpensiveOptBench.Optimisers.Recursive;

/// <summary>Step 5: a factorial design with a centre point over some of the variables. The others stay at the centre.</summary>
internal sealed class Experiment
{
    // A design with fewer corners leaves too little to estimate the error from, so it is repeated.
    private const int LeastCorners = 8;

    private readonly Point[] points;
    private readonly int blocks;

    public Experiment(SearchTask task, Ranges ranges, IReadOnlyList<int> factors)
    {
        Point With(Func<int, int, double> level)
        {
            var x = ranges.Centre.ToArray();
            foreach (var (factor, j) in factors.Index())
            {
                x[j] = level(factor, j);
            }

            return Point.Of(x);
        }

        (Centre, Low, High) = (ranges.Centre, With((_, j) => ranges.Low[j]), With((_, j) => ranges.High[j]));
        var corners = FactorialDesign.Of(factors.Count).Select(high => With((factor, j) => high[factor] ? High[j] : Low[j]));
        points = [Centre, .. corners.Select(corner => task.Space.Repair(corner.Span))];
        blocks = task.TopFidelity.IsDeterministic ? 1 : Math.Max(1, LeastCorners / (points.Length - 1));
    }

    public Point Centre { get; }

    public Point Low { get; }

    public Point High { get; }

    public int Runs => blocks * points.Length;

    /// <summary>
    /// The runs of a block share one replication number, as the paper sends the same patients through every plan. Each iteration
    /// has numbers of its own, above those <paramref name="reserved"/> for plans.
    /// </summary>
    public Request[] Requests(int reserved, long iteration) =>
    [
        .. from block in Enumerable.Range(0, blocks)
           from point in points
           select new Request(point) { FirstReplication = reserved + (iteration * LeastCorners) + block },
    ];

    /// <summary>Step 6: how much a response changes as each variable goes from low to high; 0 if not significantly.</summary>
    public double[] Effects(IReadOnlyList<Observation> runs, Func<Observation, double> response, double significance)
    {
        // A failed run counts as the worst, so that the next plan leans away from it.
        var worst = runs.Where(run => !run.Failed).Select(response).DefaultIfEmpty().Max();
        double[] responses = [.. runs.Select(run => run.Failed ? worst : response(run))];
        return Regression.Slopes([.. runs.Select(run => Coded(run.Point))], responses, blocks, significance);
    }

    /// <summary>The point of least merit over all blocks; the centre if it is as good as any.</summary>
    public Point BestPoint(IReadOnlyList<Observation> runs) =>
        points.Index().MinBy(point => runs.Chunk(points.Length).Sum(block => block[point.Index].Merit)).Item;

    private double[] Coded(Point point) =>
        [.. point.Select((value, j) => High[j] > Low[j] ? (value - Low[j]) / (High[j] - Low[j]) : 0)];
}
