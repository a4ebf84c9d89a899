using BenchmarkDotNet.Attributes;
using ExpensiveOptBench.Problems.Surrogate;

namespace ExpensiveOptBench.Benchmarks;

[MemoryDiagnoser]
public class SurrogateBenchmarks
{
    private readonly HospitalSurrogate problem = new();
    private ulong replication;

    [Benchmark]
    public double Replication() =>
        problem.Simulate(problem.Info.Space.Start, Fidelity.High, new RandomStreams(replication++)).Objective;

    [Benchmark]
    public int Load() => new HospitalSurrogate().Info.Space.Dimension;
}
