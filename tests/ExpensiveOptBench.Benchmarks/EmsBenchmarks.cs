using BenchmarkDotNet.Attributes;
using ExpensiveOptBench.Problems.Ems;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>A week of the ambulance service at each fidelity, and the building of its city.</summary>
[MemoryDiagnoser]
public class EmsBenchmarks
{
    private readonly EmsProblem allocation = new(new(), new());
    private readonly EmsThresholdProblem threshold = new(new(), new());
    private readonly Point nearContour = [0.5, 0.7];
    private ulong replication;

    [Benchmark]
    public double Week() => allocation.Simulate(allocation.Info.Space.Start, Fidelity.High, new(replication++)).Objective;

    [Benchmark]
    public double LowFidelity() => allocation.Simulate(allocation.Info.Space.Start, EmsProblem.Low, new(replication++)).Objective;

    [Benchmark]
    public double ThresholdWeek() => threshold.Simulate(nearContour, Fidelity.High, new(replication++)).Objective;

    [Benchmark]
    public object CreateCity() => new EmsProblem(new() { Instance = replication++ }, new());
}
