using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>Variates of one source, made a batch at a time, so that their logarithms and roots can be vectorised.</summary>
internal sealed class Draws(Action<Span<double>> fill)
{
    private const int Batch = 64;

    private readonly double[] values = new double[Batch];
    private int next = Batch;

    public static Draws Exponential(RandomStream random, double mean) => new(batch => FillExponential(random, batch, mean));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FillUniform(RandomStream random, Span<double> batch)
    {
        foreach (ref var value in batch)
        {
            value = random.NextDouble();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next()
    {
        if (next == Batch)
        {
            fill(values);
            next = 0;
        }

        return values[next++];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillExponential(RandomStream random, Span<double> batch, double mean)
    {
        FillUniform(random, batch);
        for (; !batch.IsEmpty; batch = batch[Vector256<double>.Count..])
        {
            (PortableMath.Log(Vector256.Create<double>(batch)) * -mean).CopyTo(batch);
        }
    }
}
