using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>The distribution of the days spent in a home.</summary>
internal readonly struct HomeStay(CareOptions options, double factor)
{
    private readonly bool exponential = options.Stay == StayDistribution.Exponential;
    private readonly double mean = factor / options.ServiceRate;
    private readonly double longest = factor * options.StayMaxDays, peak = options.StayModeDays / options.StayMaxDays;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Whole(RandomStream random) => Outlasted(random.NextDouble());

    /// <summary>What is left of a stay, when the time so far is itself drawn as a stay, and the whole must exceed it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Remaining(RandomStream random)
    {
        var share = random.NextDouble();
        return Math.Abs(Outlasted(share * random.NextDouble()) - Outlasted(share));
    }

    /// <summary>The length that this share of stays exceeds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Outlasted(double share) =>
        exponential ? -mean * Math.Log(share)
        : 1 - share < peak ? longest * Math.Sqrt((1 - share) * peak)
        : longest * (1 - Math.Sqrt(share * (1 - peak)));
}
