using System.Numerics.Tensors;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>
/// The prior covariance of a few sites, with no factorisation. Whatever its parameters, a field's eigenvectors are products
/// of sine waves, so they are tabulated once and a fit only changes the eigenvalues.
/// </summary>
internal sealed class SiteCovariance(Box box, int[] sites)
{
    private readonly double[][] eigenvectors =
        [.. sites.Select(site => OverModes(box, 1, (product, axis, angle) =>
            product * Math.Sqrt(2.0 / (box.Counts[axis] + 1)) * PortableMath.Sin(angle * (box.Coordinate(site, axis) + 1))))];

    private readonly double[][] cosines =
        [.. box.Counts.Select((_, k) => OverModes(box, 0, (sum, axis, angle) => axis == k ? PortableMath.Cos(angle) : sum))];

    /// <summary>The sites' rows and columns of the inverse of Q, each row up to the diagonal.</summary>
    public double[][] Under(Gmrf field)
    {
        var (eigenvalues, scaled) = (new double[box.Size], new double[box.Size]);
        Array.Fill(eigenvalues, field.Precision);
        for (var axis = 0; axis < cosines.Length; axis++)
        {
            Vectors.Axpy(-2 * field.Precision * field.Couplings[axis], cosines[axis], eigenvalues);
        }

        var covariance = new double[sites.Length][];
        for (var i = 0; i < sites.Length; i++)
        {
#pragma warning disable RS0030 // Division rounds each element by itself, so the width of the vectors changes no bit.
            TensorPrimitives.Divide(eigenvectors[i], eigenvalues, scaled);
#pragma warning restore RS0030
            covariance[i] = [.. eigenvectors.Take(i + 1).Select(other => Vectors.Dot(scaled, other))];
        }

        return covariance;
    }

    // Modes are numbered like sites. Each has one angle per axis, and its entry folds over them.
    private static double[] OverModes(Box box, double seed, Func<double, int, double, double> fold)
    {
        var entries = new double[box.Size];
        for (var mode = 0; mode < entries.Length; mode++)
        {
            entries[mode] = seed;
            for (var axis = 0; axis < box.Counts.Length; axis++)
            {
                entries[mode] = fold(entries[mode], axis, Math.PI * (box.Coordinate(mode, axis) + 1) / (box.Counts[axis] + 1));
            }
        }

        return entries;
    }
}
