namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>The simplex of whole points around a position, on which piecewise-linear interpolation (PLI) is linear.</summary>
internal sealed class Simplex
{
    private readonly int[] order;

    public Simplex(double[] position)
    {
        double[] fractions = [.. position.Select(x => x - Math.Floor(x))];
        order = [.. Enumerable.Range(0, position.Length).OrderByDescending(j => fractions[j])];

        Vertices = new int[position.Length + 1][];
        Vertices[0] = [.. position.Select(x => (int)Math.Floor(x))];
        for (var i = 0; i < order.Length; i++)
        {
            Vertices[i + 1] = Grid.Step(Vertices[i], order[i], 1);
        }

        double[] sorted = [1, .. order.Select(j => fractions[j]), 0];
        Weights = [.. sorted.Zip(sorted.Skip(1), (larger, smaller) => larger - smaller)];
    }

    public int[][] Vertices { get; }

    /// <summary>The position's barycentric coordinates.</summary>
    public double[] Weights { get; }

    /// <summary>The interpolant at the position, given the values at the vertices.</summary>
    public double Interpolate(double[] values) => Weights.Zip(values, (weight, value) => weight * value).Sum();

    /// <summary>The interpolant's gradient, given the values at the vertices.</summary>
    public double[] Gradient(double[] values)
    {
        var gradient = new double[order.Length];
        for (var i = 0; i < order.Length; i++)
        {
            gradient[order[i]] = values[i + 1] - values[i];
        }

        return gradient;
    }
}
