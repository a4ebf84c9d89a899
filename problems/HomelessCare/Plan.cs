using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>Homes and beds at the start and at the end of each year. Capacity moves linearly in between.</summary>
internal sealed record Plan(double[] Homes, double[] Beds)
{
    public const int DaysPerYear = 365;

    public int Years => Homes.Length - 1;

    /// <summary>The whole homes and beds on a day, from 1 to 365, of a year, from 1. The plan must be in whole numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Homes, int Beds) WholeOn(int year, int day) => (WholeOn(Homes, year, day), WholeOn(Beds, year, day));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WholeOn(double[] capacity, int year, int day) => (int)(
        ((double.ConvertToIntegerNative<long>(capacity[year - 1]) * (DaysPerYear - day))
            + (double.ConvertToIntegerNative<long>(capacity[year]) * day)) / DaysPerYear);
}
