namespace ExpensiveOptBench.Numerics;

/// <summary>
/// One function from a Gaussian process's posterior, drawn only where it is looked at. Each value is conditioned on those before
/// it, so together they are an exact joint sample, even if each point is chosen in the light of the earlier values.
/// </summary>
public sealed class PosteriorDraw
{
    // Keeps the factor sound when points all but coincide. It is a share of the prior variance.
    private const double Jitter = 1e-9;

    private readonly KernelPoints points;
    private readonly Cholesky factor;
    private readonly Standardisation units;
    private readonly RandomStream random;

    // L⁻¹(y - m), whose entries are independent and standard normal: to draw a value is to append one.
    private double[] innovations, row = [];
    private double[]? weights;

    internal PosteriorDraw(KernelPoints points, Cholesky factor, double[] residuals, Standardisation units, RandomStream random)
    {
        (this.points, this.factor, innovations, this.units, this.random) = (points, factor, residuals, units, random);
        factor.SolveLower(innovations);
    }

    /// <summary>Draws the function's value at <paramref name="x"/>. It costs n², for n observations and earlier draws.</summary>
    public double Reveal(ReadOnlySpan<double> x)
    {
        var last = points.Count;
        if (row.Length <= last)
        {
            row = new double[2 * (last + 1)];
            Array.Resize(ref innovations, row.Length);
        }

        points.Add(x);
        points.Covariances(x).CopyTo(row);
        row[last] *= 1 + Jitter;
        factor.Append(row.AsSpan(0, last + 1));
        (innovations[last], weights) = (random.NextNormal(), null);
        return units.Restore(Vectors.Dot(factor.Row(last), innovations.AsSpan(0, last + 1)));
    }

    /// <summary>The function's expected value at <paramref name="x"/>, given the draws so far. It costs n.</summary>
    public double Expect(ReadOnlySpan<double> x)
    {
        if (weights is null)
        {
            weights = innovations[..points.Count];
            factor.SolveUpper(weights);
        }

        return units.Restore(Vectors.Dot(points.Covariances(x), weights));
    }
}
