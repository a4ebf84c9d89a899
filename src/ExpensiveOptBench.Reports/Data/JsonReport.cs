using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using ExpensiveOptBench.Reports.Advising;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;

namespace ExpensiveOptBench.Reports.Data;

/// <summary>The report for scripts. They rely on these keys: add, but never rename.</summary>
internal static class JsonReport
{
    public static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    public static string Render(ScoredStudy study, TimeBudget? time) => JsonSerializer.Serialize(
        new
        {
            study.Manifest.Name,
            study.Manifest.Complete,
            study.Assessed,
            study.Manifest.Rules,
            study.Manifest.Scoring,
            Optimisers = study.Overall,
            Cells = CellRecord.AllOf(study),
            Leaderboards = study.Leaderboards.Select(board => new
            {
                board.Problems,
                Optimisers = board.Standings,
                Comparisons = Comparisons(board),
                WithoutCheapModels = board.WithoutCheapModels is { } others
                    ? new { Optimisers = others.Standings, Comparisons = Comparisons(others) }
                    : null,
                IntervalsOver = InstanceBlocks.NameOf(board.Instances),
            }),
            Problems = study.Problems.Select(Describe),
            Runs = study.Problems.SelectMany(problem => problem.Runs).Select(Describe),
            study.Manifest.Skipped,
            study.Manifest.Variants,
            FailedEvaluations = study.FailureCauses,
            Notes = Notes.Of(study),
            Elapsed = !RunClock.IsKeptBy(study.Whole) ? null : new
            {
                Clock = study.Whole.SimulatedClock ? "simulated" : "real",
                Cells = study.Problems.SelectMany(problem => ElapsedCurve.AllOf(study, problem)),
            },
            Advice = time is null ? null : study.Leaderboards.Select(board => new Advice(board, time)),
            study.Overview.Breakdowns,
            Attainment = study.Overview.Attainments,
        },
        Options) + "\n";

    public static IEnumerable<object> Comparisons(Leaderboard? board) =>
        from pair in board?.Comparisons ?? []
        select new
        {
            pair.First,
            pair.Second,
            pair.Ahead,
            pair.Level,
            pair.Behind,
            pair.P,
            pair.AdjustedP,
            pair.Winner,
            pair.Difference,
            pair.Interval?.Low,
            pair.Interval?.High,
        };

    private static object Describe(ScoredRun run) => new
    {
        run.Row.Problem,
        run.Row.Optimiser,
        run.Row.Repeat,
        run.Row.Status,
        run.Score,
        run.Row.Value,
        run.Row.BestObserved,
        run.Plan.Estimate.Replications,
        FailedReplications = run.Plan.Estimate.Failed,
        run.Plan.Estimate.Cause,
        run.Plan.Verdict,
        run.Plan.Limits,
    };

    private static object Describe(ScoredProblem problem) => new
    {
        Problem = problem.Label,
        problem.Entry.Goal,
        problem.Entry.Budget,
        problem.Scale.Baseline,
        problem.Scale.Best,
        problem.Scale.Provisional,
        problem.Ranks,
        Scale = problem.Scale.Name,
        problem.Scale.Resolution,
        problem.Entry.Fidelities,
        problem.BestPlan,
        Comparisons = Comparisons(problem.Leaderboard),
    };
}
