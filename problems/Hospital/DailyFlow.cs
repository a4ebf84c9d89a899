using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ExpensiveOptBench.Problems.Hospital;

/// <summary>Arithmetic on series with one value a day. It works element by element, so vector width changes no bit.</summary>
internal static class DailyFlow
{
    /// <summary>Adds to <paramref name="outflow"/> the inflow, delayed by j days with the chance <c>delay[j]</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddDelayed(Span<double> outflow, ReadOnlySpan<double> inflow, ReadOnlySpan<double> delay)
    {
        for (var days = 0; days < delay.Length; days++)
        {
            if (delay[days] != 0)
            {
                AddScaled(outflow[days..], delay[days], inflow);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> series)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var terms = MemoryMarshal.Cast<double, Vector<double>>(series)[..sums.Length];
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += factor * terms[i];
        }

        for (var i = sums.Length * Vector<double>.Count; i < sum.Length; i++)
        {
            sum[i] += factor * series[i];
        }
    }
}
