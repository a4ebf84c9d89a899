using System.Runtime.CompilerServices;
using MathNet.Numerics;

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

    private static double[] Row(int row) => Rows[row] ??= [.. Enumerable.Range(0, Cells + 1)
        .Select(cell => SpecialFunctions.GammaLowerRegularizedInv((double)row / RowsPerUnitShape, 0.95 * cell / Cells))];
}
