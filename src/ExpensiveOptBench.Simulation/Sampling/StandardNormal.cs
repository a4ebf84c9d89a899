using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Simulation.Sampling;

/// <summary>The inverse of the standard normal distribution function, by Acklam's rational approximation: good to 1e-8.</summary>
internal static class StandardNormal
{
    private const double Tail = 0.02425;

    private static ReadOnlySpan<double> CentreNumerator =>
        [-39.69683028665376, 220.9460984245205, -275.9285104469687, 138.3577518672690, -30.66479806614716, 2.506628277459239];

    private static ReadOnlySpan<double> CentreDenominator =>
        [-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1];

    private static ReadOnlySpan<double> TailNumerator =>
    [
        -0.007784894002430293, -0.3223964580411365, -2.400758277161838, -2.549732539343734, 4.374664141464968, 2.938163982698783,
    ];

    private static ReadOnlySpan<double> TailDenominator =>
        [0, 0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1];

    public static double Quantile(double probability)
    {
        var offset = probability - 0.5;
        if (Math.Abs(offset) <= 0.5 - Tail)
        {
            return offset * Quintic(CentreNumerator, offset * offset) / Quintic(CentreDenominator, offset * offset);
        }

        var depth = Math.Sqrt(-2 * PortableMath.Log(Math.Min(probability, 1 - probability)));
        return Math.CopySign(Quintic(TailNumerator, depth) / Quintic(TailDenominator, depth), offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Quintic(ReadOnlySpan<double> c, double x) =>
        (((((((((c[0] * x) + c[1]) * x) + c[2]) * x) + c[3]) * x) + c[4]) * x) + c[5];
}
