using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Threshold;

internal sealed record DirectionalGridOptions
{
    [Range(1, 1000)]
    [Description("How many cells are split in an iteration.")]
    public int CellsPerIteration { get; init; } = 2;

    [Range(0.0001, 1)]
    [Description("The share of the search grid whose predictions count as closest to the target.")]
    public double ClosestShare { get; init; } = 0.05;

    [Range(0.0, 1)]
    [Description("The relative change below which the average absolute difference has settled; 0 spends the whole budget.")]
    public double Tolerance { get; init; } = 0.001;

    [Range(1, 1000)]
    [Description("For how many iterations in a row it must stay settled.")]
    public int Patience { get; init; } = 3;
}

/// <summary>Directional grid-based active learning: Algorithm 1 of Antunes, Pereira and Ribeiro.</summary>
[Optimiser("directional-grid", "1.1", "Finds a threshold by refining a grid towards it.",
    Needs = Needs.NumericVariables, UsesHistory = true)]
internal sealed class DirectionalGrid(OptimiserContext context, DirectionalGridOptions options) : ThresholdSearch(context)
{
    private const int Levels = 3;

    private readonly HashSet<Point> trainingGrid = [];

    private int Dimension => Model.Features.Dimension;

    protected override async Task Search()
    {
        var (mesh, earlier) = (new Mesh(Model), Context.TopHistory.Select(one => one.Point).ToList());
        var added = Split(mesh, mesh.Whole);
        var (previous, settled) = (double.NaN, 0);
        for (var iteration = 1; added.Count > 0 && SimulationsLeft > 0 && settled < options.Patience; iteration++)
        {
            var runs = await Evaluate([.. added.Except(earlier).Take(SimulationsLeft).Select(point => new Request(point))]);
            if (!Model.HasData)
            {
                added = Expand(mesh, mesh.Whole.Members);
                continue;
            }

            var predictions = Model.Predict(mesh.Whole.Members);
            var differences = Array.ConvertAll(predictions, at => Math.Abs(at.Mean - Target));
            added = Expand(mesh, Closest(differences));

            var aad = differences.Average();
            (previous, settled) = (aad, runs.Count > 0 && Math.Abs(aad - previous) < options.Tolerance * aad ? settled + 1 : 0);
            Context.Trace(
            [
                new("iteration", iteration),
                new("averageAbsoluteDifference", aad),
                new("meanVariance", predictions.Average(at => at.StandardDeviation * at.StandardDeviation)),
            ]);
        }
    }

    private int[] Closest(double[] differences) =>
    [
        .. Enumerable.Range(0, differences.Length)
            .OrderBy(index => differences[index])
            .Where(index => !Model.IsLikelyToFail(index))
            .Take((int)Math.Ceiling(options.ClosestShare * differences.Length)),
    ];

    private List<Point> Expand(Mesh mesh, int[] closest)
    {
        List<Point> added = [];
        for (var cells = 0; cells < options.CellsPerIteration && mesh.Fullest(closest) is { } cell;)
        {
            var nodes = Split(mesh, cell);
            added.AddRange(nodes);
            cells += nodes.Count > 0 ? 1 : 0;
        }

        return added;
    }

    /// <summary>Lays the training unit over a cell, and gives those of its nodes that are new.</summary>
    private List<Point> Split(Mesh mesh, MeshCell cell)
    {
        mesh.Split(cell);
        return [.. TrainingUnit(cell).Select(levels => Model.Features.Decode(mesh.Node(cell, levels))).Where(trainingGrid.Add)];
    }

    // The paper's 3 x 3 unit has 3^d nodes in general. Where the budget pays for under three such units, a cell gets only a
    // fraction, in which every axis takes each level equally often.
    private IEnumerable<int[]> TrainingUnit(MeshCell cell)
    {
        var (nodes, affordable) = (PortableMath.Pow(Levels, Dimension), (double)Context.Task.Budget / 3);
        if (Dimension <= 2 || nodes <= affordable)
        {
            return Enumerable.Range(0, (int)nodes).Select(node =>
                Enumerable.Range(0, Dimension).Select(axis => node / (int)PortableMath.Pow(Levels, axis) % Levels).ToArray());
        }

        var rounds = cell.Depth > 0 ? 1 : (int)Math.Clamp(affordable / Levels, 1, Dimension + 1);
        return LatinHypercube.Unit(Dimension, rounds * Levels, Random)
            .Select(unit => Array.ConvertAll(unit, u => (int)(u * Levels)));
    }
}
