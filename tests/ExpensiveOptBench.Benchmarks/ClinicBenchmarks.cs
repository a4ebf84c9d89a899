using BenchmarkDotNet.Attributes;
using ExpensiveOptBench.Problems.Clinic;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>One replication of the clinic at each fidelity.</summary>
[MemoryDiagnoser]
public class ClinicBenchmarks
{
    private readonly ClinicProblem clinic = new(new(), new());
    private Point plan = [];
    private ulong replication;

    [Params("overloaded", "near the limit", "ample")]
    public string Plan { get; set; } = "";

    [GlobalSetup]
    public void PickPlan() => plan = Plan switch
    {
        "overloaded" => [9, 6, 6, 1, 15],
        "near the limit" => [25, 6, 10, 7, 44],
        _ => clinic.Info.Space.Start,
    };

    [Benchmark]
    public Outcome High() => clinic.Simulate(plan, clinic.Info.Fidelities[0], new RandomStreams(replication++));

    [Benchmark]
    public Outcome Low() => clinic.Simulate(plan, clinic.Info.Fidelities[1], new RandomStreams(replication++));
}
