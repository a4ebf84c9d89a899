using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>The deterministic function that fixed random numbers make of a simulator. It remembers every value.</summary>
/// <param name="grid">The lattice.</param>
/// <param name="start">The feasible node that counts as best until another is seen to be.</param>
/// <param name="measure">Gives the value at a feasible node; positive infinity for a failure.</param>
internal sealed class SamplePath(Grid grid, int[] start, Func<int[], Task<double>> measure)
{
    private readonly Dictionary<Point, double> known = [];
    private readonly List<(int[] Node, double Value)> visits = [];

    public Grid Grid => grid;

    public int[] Best { get; private set; } = start;

    public double BestValue { get; private set; } = double.PositiveInfinity;

    /// <summary>The distinct nodes measured, in order.</summary>
    public IReadOnlyList<(int[] Node, double Value)> Visits => visits;

    /// <summary>The mean merit of the same top-fidelity replications at every node.</summary>
    public static SamplePath Simulated(Grid grid, int[] start, int replications, long firstReplication, Evaluator evaluate) =>
        new(grid, start, async node =>
        {
            var request = new Request(grid.ToPoint(node)) { Replications = replications, FirstReplication = firstReplication };
            var tally = new Tally();
            foreach (var observation in await evaluate(request))
            {
                tally.Add(observation.Merit);
            }

            return tally.Mean;
        });

    public async Task<double> At(int[] node)
    {
        var point = grid.ToPoint(node);
        if (!known.TryGetValue(point, out var value))
        {
            known[point] = value = await measure(node);
            visits.Add((node, value));
            if (value < BestValue)
            {
                (Best, BestValue) = (node, value);
            }
        }

        return value;
    }

    /// <summary>Measures a node, and says whether it is strictly better than all before it.</summary>
    public async Task<bool> Improves(int[] node) => BestValue > await At(node);

    /// <summary>
    /// PLI on the mesh of <paramref name="strides"/> through a feasible node, at an <paramref name="offset"/> of less than one
    /// stride from it. The gradient is per stride; the value is NaN where a constraint cuts the simplex.
    /// </summary>
    public async Task<(double Value, double[] Gradient)> Interpolate(int[] node, double[] offset, int[] strides)
    {
        var simplex = new Simplex([.. offset.Select((share, j) => Inwards(share, node[j], strides[j], grid.Levels[j]))]);
        int[][] vertices = [.. simplex.Vertices.Select(vertex => vertex.Select((v, j) => node[j] + (v * strides[j])).ToArray())];
        if (!vertices.All(grid.IsFeasible))
        {
            return (double.NaN, Finite(await AxisDifferences(node, offset, strides)));
        }

        var values = new double[vertices.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = await At(vertices[i]);
        }

        return (simplex.Interpolate(values), Finite(simplex.Gradient(values)));
    }

    private static double Inwards(double share, int level, int stride, int levels) =>
        level + stride >= levels ? Math.Min(-Math.Abs(share), -1e-9) : level < stride ? Math.Abs(share) : share;

    // A failed replication says nothing about the slope.
    private static double[] Finite(double[] gradient) => [.. gradient.Select(slope => double.IsFinite(slope) ? slope : 0)];

    // The published methods have no gradient on a constraint, which is where a capacity plan's optimum usually lies.
    private async Task<double[]> AxisDifferences(int[] node, double[] offset, int[] strides)
    {
        var gradient = new double[node.Length];
        for (var j = 0; j < node.Length; j++)
        {
            var sign = offset[j] < 0 ? -1 : 1;
            sign = grid.IsFeasible(Grid.Step(node, j, sign * strides[j])) ? sign : -sign;
            var neighbour = Grid.Step(node, j, sign * strides[j]);
            gradient[j] = grid.IsFeasible(neighbour) ? sign * (await At(neighbour) - await At(node)) : 0;
        }

        return gradient;
    }
}
