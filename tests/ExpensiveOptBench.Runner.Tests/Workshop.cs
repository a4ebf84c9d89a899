using System.Text.Json;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Scheduling;

namespace ExpensiveOptBench.Runner.Tests;

/// <summary>Runs studies in this process, on a simulator that counts its calls, and can fail or stop the study.</summary>
internal sealed class Workshop : IDisposable
{
    private readonly Scratch scratch = new();
    private CancellationTokenSource stop = new();

    // The runner loads a copy of this assembly, which shares no statics with it.
    public Workshop() => AppContext.SetData(
        scratch.Folder, (new Func<double, int, Fidelity, bool>(Call), new Func<OptimiserContext, double>(Enter)));

    /// <summary>Every call of the simulator, failed ones too.</summary>
    public List<(double X, int Seed, bool Failed)> Calls { get; } = [];

    public int Successes => Calls.Count(call => !call.Failed);

    /// <summary>Whether a call fails, given its number from 0 and its fidelity.</summary>
    public Func<int, Fidelity, bool> IsDown { get; set; } = (_, _) => false;

    /// <summary>What a call does once it has been counted, given its number from 0. Several may do it at once.</summary>
    public Action<int> During { get; set; } = _ => { };

    /// <summary>The number of calls after which the study is cancelled.</summary>
    public int StopAt { get; set; } = -1;

    /// <summary>What the optimiser's points depend on besides its random numbers, like another processor's rounding.</summary>
    public double Drift { get; set; }

    /// <summary>The context of each optimiser that was created.</summary>
    public List<OptimiserContext> Contexts { get; } = [];

    /// <summary>Those of the last study that was run against another.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public static (Func<double, int, Fidelity, bool> Call, Func<OptimiserContext, double> Enter) In(string folder) =>
        ((Func<double, int, Fidelity, bool>, Func<OptimiserContext, double>))AppContext.GetData(folder)!;

    public string PathTo(string name) => scratch.PathTo(name);

    public void Dispose()
    {
        AppContext.SetData(scratch.Folder, null);
        stop.Dispose();
        scratch.Dispose();
    }

    /// <summary>Runs a study, given without its braces, and returns its tables.</summary>
    public Stored Run(string study, string folder = "out", RunSettings? settings = null)
    {
        using var loaded = Study.Load(Begin(study));
        using var results = loaded.Run((settings ?? new() { Workers = 1 }) with { Folder = scratch.PathTo(folder) }, stop.Token);
        return new(results);
    }

    /// <summary>Checks a study, given without its braces.</summary>
    public Study Load(string study) => Study.Load(Begin(study));

    /// <summary>Runs a study against another folder of this workshop, and returns the tables of its own runs.</summary>
    public Stored RunAgainst(string stored, string study, string folder = "out")
    {
        using var loaded = StudyAgainst.Load(Begin(study), scratch.PathTo(stored));
        using var results = loaded.Run(new() { Workers = 1, Folder = scratch.PathTo(folder) }, stop.Token);
        Warnings = loaded.Warnings;
        return new(results);
    }

    /// <summary>Optimises a study, given without its braces, with one slot unless the settings have more.</summary>
    public OptimisationResult Optimise(string study, OptimisationSettings? settings = null, string folder = "out")
    {
        settings = (settings ?? new()) with { Parallel = settings?.Parallel ?? 1 };
        return Optimisation.Run(Begin(study), settings, new() { Folder = scratch.PathTo(folder) }, stop.Token);
    }

    public Stored Retry(string study) => Run(study, settings: new() { Workers = 1, RetryFailed = true });

    /// <summary>Runs a study until the simulator has been called so often in all.</summary>
    public void RunUntil(int calls, string study)
    {
        StopAt = calls;
        Assert.ThrowsAny<OperationCanceledException>(() => Run(study));
    }

    /// <summary>The tables of a study that nothing disturbs, and the calls that it takes.</summary>
    public static (Stored Tables, int Calls) Unbroken(string study)
    {
        using var other = new Workshop();
        return (other.Run(study), other.Calls.Count);
    }

    private string Begin(string study)
    {
        var plugins = JsonSerializer.Serialize(typeof(Workshop).Assembly.Location);
        stop.Dispose();
        stop = new();
        return scratch.Write("bench.json", $"{{ \"pluginPaths\": [{plugins}], {study} }}");
    }

    private double Enter(OptimiserContext context)
    {
        lock (Contexts)
        {
            Contexts.Add(context);
            return Drift;
        }
    }

    private bool Call(double x, int seed, Fidelity fidelity)
    {
        int number;
        bool fails;
        lock (Calls)
        {
            (number, fails) = (Calls.Count, IsDown(Calls.Count, fidelity));
            Calls.Add((x, seed, fails));
            if (Calls.Count == StopAt)
            {
                stop.Cancel();
            }
        }

        During(number);
        return !fails;
    }

    internal sealed class Stored(ResultsFolder results)
    {
        public List<RunRow> Runs { get; } = [.. results.Runs()];

        public List<EvaluationRow> Evaluations { get; } = [.. results.Evaluations()];

        public List<RecommendationRow> Recommendations { get; } = [.. results.Recommendations()];

        /// <summary>Every cell but the timings, and the estimates in the manifest.</summary>
        public List<string> Content { get; } =
        [
            .. Cells(Schemas.Runs, results.Runs()),
            .. Cells(Schemas.Evaluations, results.Evaluations()),
            .. Cells(Schemas.Recommendations, results.Recommendations()),
            .. Cells(Schemas.Iterations, results.Iterations()),
            JsonSerializer.Serialize(results.Manifest.Problems.Select(problem => new { problem.Anchors, problem.Playoff })),
        ];

        private static IEnumerable<string> Cells<TRow>(Table<TRow> table, IEnumerable<TRow> rows)
            where TRow : Row, new() =>
            rows.Select(row => JsonSerializer.Serialize(
                table.Cells.Where(cell => !cell.Name.EndsWith("_seconds", StringComparison.Ordinal))
                    .Select(cell => cell.Of(row))));
    }
}
