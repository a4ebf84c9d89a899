using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace ExpensiveOptBench.Reports;

/// <summary>The report for scripts. They rely on these keys: add, but never rename.</summary>
internal static class JsonReport
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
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
            Optimisers = study.Overall,
            Cells = CellRecord.AllOf(study),
            Leaderboards = study.Leaderboards.Select(board => new
            {
                board.Problems,
                Optimisers = board.Standings,
                Comparisons = Comparisons(board),
            }),
            Problems = study.Problems.Select(Describe),
            study.Manifest.Skipped,
            Notes = Notes.Of(study),
            Advice = time is null ? null : study.Leaderboards.Select(board => new Advice(board, time)),
        },
        Options) + "\n";

    public static IEnumerable<object> Comparisons(Leaderboard? board) =>
        from pair in board?.Comparisons ?? []
        select new { pair.First, pair.Second, pair.Ahead, pair.Level, pair.Behind, pair.Test.P, pair.AdjustedP, pair.Winner };

    private static object Describe(ScoredProblem problem) => new
    {
        Problem = problem.Label,
        problem.Entry.Goal,
        problem.Entry.Budget,
        problem.Scale.Baseline,
        problem.Scale.Best,
        problem.Scale.Provisional,
        problem.Ranks,
        BestPlan = BestPlan.Of(problem),
        Comparisons = Comparisons(problem.Leaderboard),
    };
}
