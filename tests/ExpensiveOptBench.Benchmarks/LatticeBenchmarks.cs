using BenchmarkDotNet.Attributes;
using ExpensiveOptBench.Optimisers.Lattice;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>GMIA's algebra on a lattice of 100 x 100, as for <c>inventory</c>: a factorisation, and the steps it saves.</summary>
[MemoryDiagnoser]
public class LatticeBenchmarks
{
    private const int Sites = 10_000, Steps = 20;

    private static readonly int[] Everywhere = [.. Enumerable.Range(0, Sites)];
    private static readonly int[] PromisingSet = [.. Enumerable.Range(5000, 50)];

    private readonly Gmrf field = new(new([100, 100]), 1, [0.249, 0.249]);
    private readonly Posterior factored;

    public LatticeBenchmarks() => factored = Factor();

    [Benchmark]
    public double FactorAndInvertDiagonal() => Factor().Variance[0];

    [Benchmark(OperationsPerInvoke = Steps)]
    public double GlobalStep() => Step(factored.Restrict(Everywhere));

    [Benchmark(OperationsPerInvoke = Steps)]
    public double RapidStep() => Step(factored.Restrict(PromisingSet));

    private Posterior Factor() => Posterior.Of(field, new double[Sites], new Evidence[Sites]);

    private static double Step(Posterior posterior)
    {
        var improvement = 0.0;
        for (var site = 1; site <= Steps; site++)
        {
            posterior.Update(site, new(Mean: -1, Precision: 4));
            improvement = posterior.CompleteExpectedImprovement(0).Max();
        }

        return improvement;
    }
}
