using BenchmarkDotNet.Attributes;
using ExpensiveOptBench.Problems.HomelessCare;
using ExpensiveOptBench.Problems.Hospital;
using ExpensiveOptBench.Problems.TestFunctions;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>One replication on fresh random numbers, at each of 64 random feasible points in turn.</summary>
[MemoryDiagnoser]
public abstract class SimulatorBenchmarks
{
    private IProblem problem = null!;
    private Fidelity fidelity = null!;
    private Point[] points = [];
    private ulong replication;

    [Benchmark]
    public double Simulate() => problem.Simulate(points[++replication % 64], fidelity, new RandomStreams(replication)).Objective;

    protected void Use(IProblem chosen, string fidelityName)
    {
        var random = new RandomStream(1);
        (problem, fidelity) = (chosen, chosen.Info.Fidelities.Single(candidate => candidate.Name == fidelityName));
        points = [.. Enumerable.Range(0, 64).Select(_ => chosen.Info.Space.Sample(random))];
    }
}

public class HospitalBenchmarks : SimulatorBenchmarks
{
    [Params("high", "single", "low")]
    public string Fidelity { get; set; } = "";

    [GlobalSetup]
    public void Setup() => Use(new HospitalProblem(new(), new()), Fidelity);
}

public class HomelessCareBenchmarks : SimulatorBenchmarks
{
    [Params(0.01, 0.1, 1)]
    public double Scale { get; set; }

    [Params("high", "medium", "low")]
    public string Fidelity { get; set; } = "";

    [GlobalSetup]
    public void Setup() => Use(new HomelessCareProblem(new(), new() { Scale = Scale, Lot = 1 }), Fidelity);
}

public class TestFunctionBenchmarks : SimulatorBenchmarks
{
    [Params("branin", "hartmann6", "forrester", "sine-peaks", "inventory", "bus-scheduling")]
    public string Problem { get; set; } = "";

    [GlobalSetup]
    public void Setup() => Use(
        Problem switch
        {
            "branin" => new Branin(new(), new()),
            "hartmann6" => new Hartmann6(new(), new()),
            "forrester" => new Forrester(new(), new()),
            "sine-peaks" => new SinePeaks(new(), new()),
            "inventory" => new Inventory(new()),
            _ => new BusScheduling(new(), new()),
        },
        "high");
}
