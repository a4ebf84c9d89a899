using BenchmarkDotNet.Attributes;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Workbench.Conformance;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>A whole run on a noisy bowl, for the methods that work in stages or large batches and so have no typical step.</summary>
[MemoryDiagnoser]
[Config(typeof(FewIterations))]
public class OptimiserRunBenchmarks
{
    private readonly BuiltInOptimisers optimisers = new();
    private ProblemSetup problem = null!;

    [Params(
        "auto", "warm-start", "guided-spline", "guided-gmia", "mo2tos", "mo2tos-cluster", "kn", "ocba", "recursive",
        "directional-grid", "straddle", "space-filling")]
    public string Id { get; set; } = "";

    [Params(3, 30)]
    public int Dimension { get; set; }

    [Params(100, 1000)]
    public int Budget { get; set; }

    [GlobalSetup]
    public void Pose()
    {
        var space = new Space(Enumerable.Range(0, Dimension).Select(j => Variable.Continuous($"x{j}", 0, 1)));
        var scenario = Scenario.Plain with { Space = space, Noise = 0.01, Budget = Budget };
        problem = Form.All.Select(form => scenario.As(form)).Last(posed => optimisers.Enters(Id, posed.Task));
    }

    [Benchmark]
    public int Run() => Trial.Attempt(problem, context => optimisers.Create(Id, null, context)).Evaluations.Count;
}
