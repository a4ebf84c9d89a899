using ExpensiveOptBench.Optimisers.Threshold;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Optimisers.Tests.Thresholds;

/// <summary>A threshold problem whose true region is known, and how a method is to be run on it.</summary>
internal sealed record ThresholdRun(Space Space, Func<Point, double> Mean, double Target) : IProblem
{
    public int Budget { get; init; } = 100;

    public double NoiseSd { get; init; }

    public int Checkpoints { get; init; } = 1;

    public DirectionalGridOptions GridOptions { get; init; } = new();

    public ProblemInfo Info => new(Space)
    {
        Goal = Goal.Threshold,
        Threshold = Contracts.Threshold.OnGrid(Space, Target, points: 2500),
        Fidelities = [Fidelity.High with { IsDeterministic = NoiseSd == 0 }],
        Assessment = new() { Checkpoints = Checkpoints },
    };

    public static Space Cube(int dimension) =>
        new(Enumerable.Range(0, dimension).Select(j => Variable.Continuous($"x{j}", 0, 1)));

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
        Mean(point) + (NoiseSd * streams["noise"].NextNormal());

    public ThresholdResult With(string method)
    {
        var setup = new ProblemSetup(this, "trial", Budget);
        var trial = Trial.Attempt(setup, context => method switch
        {
            "directional-grid" => new DirectionalGrid(context, GridOptions),
            "straddle" => new Straddle(context, new()),
            _ => new SpaceFilling(context),
        });
        return new(
            [.. trial.Evaluations.Select(evaluation => Point.Of(evaluation.X))],
            [.. trial.Traces.Select(row => (row.Spent, row.Cells.ToDictionary(cell => cell.Name, cell => cell.Number)))],
            trial.End.Error is null ? Misclassified(trial.Region, setup.Task.Threshold!.Grid) : null,
            trial.End.Error);
    }

    private double Misclassified(IReadOnlyList<bool> region, IReadOnlyList<Point> grid) =>
        region.Zip(grid.Select(Mean), (above, mean) => (Above: above, Mean: mean))
            .Where(point => double.IsFinite(point.Mean))
            .Average(point => point.Above == (point.Mean > Target) ? 0 : 1);
}

/// <summary>Where it sampled, what it traced, and the share that it got wrong of the grid points that can be simulated.</summary>
internal sealed record ThresholdResult(
    List<Point> Points, List<(double Spent, Dictionary<string, double> Cells)> Trace, double? Misclassified, string? Error);
