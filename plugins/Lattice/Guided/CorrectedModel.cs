using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>A node's value on a sample path, and the cheap model's value there. Both are finite.</summary>
internal readonly record struct Pairing(int[] Node, double High, double Low);

/// <summary>
/// rho low(x) + c'x, fitted to differences within sample paths, so that what a path's random numbers add to all its nodes
/// drops out. The cheap model gives the curvature, and c corrects its slope.
/// </summary>
internal sealed class CorrectedModel
{
    private const double Ridge = 0.02;

    private readonly int[] centre;
    private readonly double[] widths, coefficients;
    private readonly Standardisation lowUnits;

    /// <param name="paths">The pairings of each sample path.</param>
    /// <param name="centre">The node near which the fit matters most.</param>
    /// <param name="widths">The distance on each axis, in levels, at which a node's weight is halved.</param>
    public CorrectedModel(IEnumerable<Pairing[]> paths, int[] centre, double[] widths)
    {
        (this.centre, this.widths) = (centre, widths);
        Pairing[] all = [.. paths.SelectMany(path => path)];
        lowUnits = Standardisation.Of([.. all.Select(pairing => pairing.Low)]);
        var highUnits = Standardisation.Of([.. all.Select(pairing => pairing.High)]);
        coefficients = Regress([.. paths.SelectMany(path => CentredRows(path, highUnits))]);
    }

    /// <summary>Rho, in standard units. Unless it is positive the cheap model's slopes point the wrong way.</summary>
    public double Trust => coefficients[0];

    /// <summary>The prediction, in standard units and up to a constant.</summary>
    public double At(int[] node, double low) =>
        double.IsFinite(low) ? Vectors.Dot(coefficients, Features(node, low)) : double.PositiveInfinity;

    private double[] Features(int[] node, double low) =>
        [lowUnits.Apply(low), .. node.Select((level, j) => (level - centre[j]) / widths[j])];

    // Each row holds the features and then the response, less their weighted means over the path, times the root of its weight.
    private IEnumerable<double[]> CentredRows(Pairing[] path, Standardisation highUnits)
    {
        double[][] rows =
            [.. path.Select(pairing => (double[])[.. Features(pairing.Node, pairing.Low), highUnits.Apply(pairing.High)])];
        double[] roots = [.. rows.Select(row => 1 / (1 + row[1..^1].Sum(offset => offset * offset)))];
        var (mean, total) = (new double[centre.Length + 2], roots.Sum(root => root * root));
        foreach (var (row, root) in rows.Zip(roots))
        {
            Vectors.Axpy(root * root / total, row, mean);
        }

        return rows.Zip(roots, (row, root) => row.Zip(mean, (entry, average) => root * (entry - average)).ToArray());
    }

    // Only c is shrunk, so that the cheap model explains what it can and the correction the rest.
    private double[] Regress(double[][] rows)
    {
        double[][] columns = [.. Enumerable.Range(0, centre.Length + 2).Select(j => rows.Select(row => row[j]).ToArray())];
        var (factor, solution) = (new Cholesky(), new double[centre.Length + 1]);
        for (var j = 0; j < solution.Length; j++)
        {
            double[] products = [.. columns.Take(j + 1).Select(column => Vectors.Dot(column, columns[j]))];
            products[j] += j == 0 ? 1e-12 : Ridge;
            factor.Append(products);
            solution[j] = Vectors.Dot(columns[j], columns[^1]);
        }

        factor.Solve(solution);
        return solution;
    }
}
