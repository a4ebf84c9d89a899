using System.Text.Json;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Reports.Tests;

/// <summary>A results folder made from given values, as the runner would have stored them.</summary>
internal sealed class StoredStudy(params ProblemEntry[] problems) : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly List<(RunRow Run, RecommendationRow[] Checkpoints)> runs = [];
    private readonly Dictionary<(string Problem, string Optimiser), int> counts = [];
    private ResultsFolder? opened;

    public string Folder => scratch.Folder;

    public Func<Manifest, Manifest> Amend { get; set; } = manifest => manifest;

    public List<EvaluationRow> Evaluations { get; } = [];

    /// <summary>A problem on which a value v scores 100 - v.</summary>
    public static ProblemEntry Problem(string label, int checkpoints = 1) => new()
    {
        Label = label,
        Id = "test",
        Budget = 100,
        Variables = [new("beds", "integer", 0, 10), new("policy", "categorical", 0, 1, Choices: ["queue", "divert"])],
        Anchors = new(100, 0, Provisional: false),
        Assessment = new(checkpoints, 1, 1, 0, Safeguards: new(8, 0.1, null)),
    };

    public static RecommendationRow Checkpoint(double share, double value, double seconds = 0) =>
        new() { Share = share, Spent = 100 * share, X = [3, 1], Value = value, Feasible = true, OptimiserSeconds = seconds };

    /// <summary>One run for each final value.</summary>
    public StoredStudy Add(string problem, string optimiser, params double[] values)
    {
        foreach (var value in values)
        {
            AddRun(problem, optimiser, Checkpoint(1, value));
        }

        return this;
    }

    /// <summary>The cell's next repeat. The row may be changed until the report is made.</summary>
    public RunRow AddRun(string problem, string optimiser, params RecommendationRow[] checkpoints)
    {
        var repeat = counts.GetValueOrDefault((problem, optimiser));
        counts[(problem, optimiser)] = repeat + 1;
        var last = checkpoints.LastOrDefault();
        var run = new RunRow
        {
            RunId = new RunKey(problem, optimiser, repeat).Id,
            Problem = problem,
            Optimiser = optimiser,
            Repeat = repeat,
            Status = Status.Ok,
            Budget = 100,
            Spent = 100,
            Evaluations = 100,
            SpentByFidelity = [100],
            Value = last?.Value,
            Feasible = last?.Feasible,
            BestObserved = last?.Value - 1,
            OptimiserSeconds = last?.OptimiserSeconds ?? 0,
        };
        runs.Add((run, [.. checkpoints.Select(checkpoint => checkpoint with { RunId = run.RunId })]));
        return run;
    }

    public StoredStudy AddFailure(string problem, string optimiser, string error, params RecommendationRow[] checkpoints)
    {
        var run = AddRun(problem, optimiser, checkpoints);
        (run.Status, run.Error) = (Status.Failed, error);
        return this;
    }

    public ReportView View { get; set; } = new();

    public Report Report() => new(opened ??= Store(), View);

    public JsonElement Json() => JsonElement.Parse(Report().Render(ReportFormat.Json));

    public string Table() => Report().Render(ReportFormat.Table);

    public void Dispose()
    {
        opened?.Dispose();
        scratch.Dispose();
    }

    private ResultsFolder Store()
    {
        using var tables = new TableSet(Folder);
        foreach (var (run, checkpoints) in runs.OrderBy(stored => stored.Run.RunId, StringComparer.Ordinal))
        {
            tables.Runs.Add(run);
            Array.ForEach(checkpoints, tables.Recommendations.Add);
        }

        Evaluations.ForEach(tables.Evaluations.Add);
        tables.Commit();
        var labels = runs.Select(stored => stored.Run.Optimiser).Distinct();
        Amend(new()
        {
            Name = "trial",
            Seed = 7,
            Repeats = runs.Select(stored => stored.Run.Repeat + 1).DefaultIfEmpty(1).Max(),
            Complete = true,
            Rules = Manifest.CurrentRules,
            Scoring = new(ScoringEntry.Graded, ScoringEntry.UsualTolerance),
            Problems = problems,
            Optimisers = [.. labels.Select(label => new PluginEntry { Label = label, Id = "test" })],
        }).Write(Folder);
        return ResultsFolder.Open(Folder);
    }
}
