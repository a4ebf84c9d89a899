using BenchmarkDotNet.Attributes;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Assessing;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>What the harness itself adds to one evaluation, with a problem and an optimiser that do next to nothing.</summary>
[MemoryDiagnoser]
public class RunnerBenchmarks
{
    private const int Evaluations = 100_000;

    private readonly RunKey run = new("sum", "sweep", 0);
    private string folder = "";
    private JournalFolder journals = null!;
    private ProblemSetup problem = null!;
    private Manifest manifest = null!;

    [Params(3, 30)]
    public int Dimension { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        folder = Directory.CreateTempSubdirectory("eob-").FullName;
        journals = new JournalFolder(folder);
        Directory.CreateDirectory(journals.Path);
        problem = new ProblemSetup(new Sum(Dimension), run.Problem, Evaluations);
        manifest = new()
        {
            Name = "runner",
            Seed = 0,
            Repeats = 1,
            Problems = [problem.Entry],
            Optimisers = [new() { Label = run.Optimiser, Id = "" }],
        };
        SearchWithJournal();
        new Assessor(new Job(JobKind.Assess, run.Problem, 0, [run]), problem, manifest, journals).Run(new WorkerActivity(new()));
        WriteParquet();
    }

    [GlobalCleanup]
    public void Cleanup() => Directory.Delete(folder, recursive: true);

    [Benchmark(OperationsPerInvoke = Evaluations)]
    public void SearchWithJournal()
    {
        File.Delete(journals.Of(run).Path);
        var activity = new WorkerActivity(new());
        JournalledRun.Finish(
            journals.Of(run), new(problem, 0, activity), null, new(context => new Sweep(context)), default, activity);
    }

    [Benchmark(OperationsPerInvoke = Evaluations)]
    public bool WriteParquet() => TableSet.Publish(folder, manifest, [new JournalledRuns(journals, manifest)]).Complete;

    [Benchmark(OperationsPerInvoke = Evaluations)]
    public int ReadParquet() => Schemas.Evaluations.Read(folder).Count();

    private sealed class Sum(int dimension) : IProblem
    {
        public ProblemInfo Info { get; } =
            new(new Space(Enumerable.Range(0, dimension).Select(j => Variable.Continuous($"x{j}", 0, 1))));

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => point[0] + point[1];
    }

    private sealed class Sweep(OptimiserContext context) : IOptimiser
    {
        public IReadOnlyList<Request> Ask() => [new(context.Space.Sample(context.Random))];

        public void Tell(IReadOnlyList<Observation> observations) { }
    }
}
