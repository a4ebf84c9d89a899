using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.Hospital;

/// <summary>
/// The factor on every stay: a gamma variate of scale 1, given that it lies below its own 95% quantile. The inverse distribution
/// function is interpolated, in probability and in shape, because inverting it exactly takes longer than a whole simulation.
/// </summary>
internal sealed class StayFactor
{
    private const int Cells = 512;
    private const int RowsPerUnitShape = 32;

    // One row for each shape up to the bound of 2, filled on first use. Threads that race write equal rows.
    private static readonly double[]?[] Rows = new double[(2 * RowsPerUnitShape) + 2][];

    private readonly double[] quantiles = new double[Cells + 1];

    public void SetShape(double shape)
    {
        var row = (int)(shape * RowsPerUnitShape);
        var share = (shape * RowsPerUnitShape) - row;
        Array.Clear(quantiles);
        DailyFlow.AddScaled(quantiles, 1 - share, Row(row));
        DailyFlow.AddScaled(quantiles, share, Row(row + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Quantile(double probability)
    {
        var position = probability * Cells;
        var cell = double.ConvertToIntegerNative<int>(position);
        return quantiles[cell] + ((position - cell) * (quantiles[cell + 1] - quantiles[cell]));
    }

    private static double[] Row(int row) => Rows[row] ??= Quantiles((double)row / RowsPerUnitShape);

    // Newton's method on ln F against ln x. That curve is concave, so steps from below a quantile rise to it and never pass it.
    private static double[] Quantiles(double shape)
    {
        var quantiles = new double[Cells + 1];

        // So near 0, F(x) is x^shape / Γ(shape + 1) to every digit.
        var x = 1e-100;
        var below = PortableDistributions.GammaCdf(shape, x);
        var perGamma = shape * below / PortableMath.Pow(x, shape);
        for (var cell = 1; cell <= Cells; cell++)
        {
            for (var step = 1.0; step > 1e-8;)
            {
                var slope = perGamma * PortableMath.Pow(x, shape) * PortableMath.Exp(-x) / below;
                step = PortableMath.Log(0.95 * cell / Cells / below) / slope;
                x *= PortableMath.Exp(step);
                below = PortableDistributions.GammaCdf(shape, x);
            }

            quantiles[cell] = x;
        }

        return quantiles;
    }
}
