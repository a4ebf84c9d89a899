using ExpensiveOptBench.Optimisers.Threshold;

namespace ExpensiveOptBench.Optimisers.Tests.Thresholds;

/// <summary>A threshold method's run on a function whose true region is known.</summary>
internal sealed record ThresholdRun(Space Space, Func<Point, double> Mean, double Target)
{
    public int Budget { get; init; } = 100;

    public int GridPoints { get; init; } = 2500;

    public double NoiseSd { get; init; }

    public bool ClassifiesAtEveryStep { get; init; }

    public DirectionalGridOptions GridOptions { get; init; } = new();

    public static Space Cube(int dimension) => new(Enumerable.Range(0, dimension).Select(j => Variable.Continuous($"x{j}", 0, 1)));

    public ThresholdResult With(string method)
    {
        var threshold = Contracts.Threshold.OnGrid(Space, Target, GridPoints);
        var (points, trace, noise) = (new List<Point>(), new List<Dictionary<string, double>>(), new RandomStream(2));
        var task = new SearchTask(Space, Budget) { Threshold = threshold, Fidelities = [Fidelity.High with { IsDeterministic = NoiseSd == 0 }] };
        var search = Create(method, new(task, new(1)) { Trace = row => trace.Add(row.ToDictionary(cell => cell.Name, cell => cell.Number)) });
        while (points.Count < Budget && search.Ask() is { Count: > 0 } batch)
        {
            Point[] paid = [.. batch.Take(Budget - points.Count).Select(request => request.Point)];
            Assert.All(paid, point => Assert.Null(Space.WhyInfeasible(point)));
            points.AddRange(paid);
            _ = ClassifiesAtEveryStep ? search.Classify() : null;
            search.Tell([.. paid.Select(point => new Observation(point, task.TopFidelity, 0, Mean(point) + (NoiseSd * noise.NextNormal())))]);
        }

        var judged = search.Classify()?.Zip(threshold.Grid).Where(pair => double.IsFinite(Mean(pair.Second)));
        return new(points, trace, judged?.Average(pair => pair.First == Mean(pair.Second) > Target ? 0 : 1));
    }

    private ThresholdSearch Create(string method, OptimiserContext context) => method switch
    {
        "directional-grid" => new DirectionalGrid(context, GridOptions),
        "straddle" => new Straddle(context, new()),
        _ => new SpaceFilling(context),
    };
}

/// <summary>Where it sampled, what it traced, and the share that it got wrong of the grid points that can be simulated.</summary>
internal sealed record ThresholdResult(List<Point> Points, List<Dictionary<string, double>> Trace, double? Misclassified);
