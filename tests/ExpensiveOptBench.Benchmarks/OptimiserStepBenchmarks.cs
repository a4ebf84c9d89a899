using BenchmarkDotNet.Attributes;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>
/// An optimiser's own time per evaluation, as its history and the dimension grow: the mean over a hundred evaluations of a noisy
/// bowl, so that occasional refits count. To add an optimiser, add its id.
/// </summary>
[MemoryDiagnoser]
[Config(typeof(FewIterations))]
public class OptimiserStepBenchmarks
{
    private const int Steps = 100;

    private static readonly Fidelity Low = new("low", 0.001m) { IsDeterministic = true };

    private readonly BuiltInOptimisers optimisers = new();
    private IOptimiser optimiser = null!;
    private RandomStream noise = null!;
    private long evaluations;

    [Params(
        "random", "tpe", "gp-bo", "rre", "mfsko", "gibbon", "metamodel-tr",
        "r-spline", "dsa", "spsa", "gmia", "rgmia", "adaptive-random")]
    public string Id { get; set; } = "";

    [Params(3, 30)]
    public int Dimension { get; set; }

    [Params(100, 1000)]
    public int History { get; set; }

    [IterationSetup]
    public void GrowHistory()
    {
        var space = new Space(Enumerable.Range(0, Dimension).Select(j => Variable.Continuous($"x{j}", -1, 2)));
        var task = new SearchTask(space, 2 * (History + Steps)) { Fidelities = [Fidelity.High, Low] };
        (optimiser, noise, evaluations) = (optimisers.Create(Id, null, new(task, new(1))), new(2), 0);
        RunUntil(History);
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public void Step() => RunUntil(History + Steps);

    private void RunUntil(int total)
    {
        while (evaluations < total && optimiser.Ask() is { Count: > 0 } batch)
        {
            optimiser.Tell([.. batch.SelectMany(request => Enumerable.Repeat(request, request.Replications)).Select(Simulate)]);
        }
    }

    private Observation Simulate(Request request)
    {
        var fidelity = request.Fidelity ?? Fidelity.High;
        var bowl = Numerics.Vectors.Dot(request.Point.Span, request.Point.Span);
        var error = fidelity == Low ? request.Point[0] : 0.1 * noise.NextNormal();
        return new(request.Point, fidelity, evaluations++, bowl + error);
    }
}
