using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>The distribution of the days spent in a home.</summary>
internal sealed class HomeStay(CareOptions options, double factor)
{
    private readonly bool exponential = options.Stay == StayDistribution.Exponential;
    private readonly double mean = factor / options.ServiceRate;
    private readonly double longest = factor * options.StayMaxDays, peak = options.StayModeDays / options.StayMaxDays;

    public Draws Whole(RandomStream random) => new(stays =>
    {
        Draws.FillUniform(random, stays);
        Invert(stays);
    });

    /// <summary>What is left of a stay, when the time so far is itself drawn as a stay, and the whole must exceed it.</summary>
    public Draws Remaining(RandomStream random) => new(stays => FillRemaining(random, stays));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRemaining(RandomStream random, Span<double> stays)
    {
        Span<double> soFar = stackalloc double[stays.Length];
        for (var i = 0; i < stays.Length; i++)
        {
            soFar[i] = random.NextDouble();
            stays[i] = soFar[i] * random.NextDouble();
        }

        Invert(soFar);
        Invert(stays);
        for (var i = 0; i < stays.Length; i++)
        {
            stays[i] = Math.Abs(stays[i] - soFar[i]);
        }
    }

    /// <summary>Turns each share into the length that this share of stays exceeds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Invert(Span<double> shares)
    {
        for (; !shares.IsEmpty; shares = shares[Vector256<double>.Count..])
        {
            var share = Vector256.Create<double>(shares);
            (exponential ? PortableMath.Log(share) * -mean : Triangular(share)).CopyTo(shares);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> Triangular(Vector256<double> share)
    {
        var shorter = Vector256<double>.One - share;
        var isRising = Vector256.LessThan(shorter, Vector256.Create(peak));
        var root = Vector256.Sqrt(Vector256.ConditionalSelect(isRising, shorter * peak, share * (1 - peak)));
        return longest * Vector256.ConditionalSelect(isRising, root, Vector256<double>.One - root);
    }
}
