using System.Text.Json;
using ExpensiveOptBench.Reports.Advising;
using ExpensiveOptBench.Reports.Data;
using ExpensiveOptBench.Reports.Grouping;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Html;

/// <summary>What the page's scripts draw. Page/types.js gives the same shapes for their type check.</summary>
internal static class PageData
{
    public static object Of(ScoredStudy study, ResultsFolder results, TimeBudget? time)
    {
        var maps = ThresholdMap.AllOf(study, results);
        var ownBoards = study.Overview.Singles.Select(problem => problem.Leaderboard).OfType<Leaderboard>();
        return new
        {
            study.Manifest.Name,
            Subtitle = Summary.Subtitle(study),
            study.Assessed,
            study.Overview.IsCrowded,
            Optimisers = study.Manifest.Optimisers.Select(optimiser => optimiser.Label),
            Entrants = study.Manifest.Optimisers.Select(optimiser =>
                new { optimiser.Label, Method = optimiser.Method ?? optimiser.Label, Workers = optimiser.Parallel ?? 1 }),
            Boards = study.Leaderboards.Union(ownBoards)
                .SelectMany(board => new[] { board, board.WithoutCheapModels }.OfType<Leaderboard>())
                .Select(board => Board(study, board)),
            Problems = study.Problems.Where(problem => problem.Cells.Count > 0).Select(problem => Problem(study, problem, maps)),
            Breakdowns = study.Overview.Breakdowns.Select(Breakdown),
            Attainments = study.Overview.Attainments.Select(attainment => Attainment(study, attainment)),
            Elapsed =
                from problem in study.Problems
                let table = ElapsedText.Table(study, problem)
                where table is not null
                select new { problem.Label, Table = Table(table), Curves = ElapsedCurve.AllOf(study, problem) },
            Notes = Notes.Caveats(study),
            Failures = Failures(study),
            FailedSimulations = FailedEvaluations(study).Concat(FailedReplications(study)),
            Time = time,
            Origin = Origin(study.Whole, study.Overview.IsCrowded),
            Csv = CsvReport.Render(study),
        };
    }

    private static object Board(ScoredStudy study, Leaderboard board) => new
    {
        Name = board.Problems.Count > 1 && board.Problems.Count == study.Problems.Count(problem => problem.Cells.Count > 0)
            ? "all problems"
            : study.Name(board.Problems),
        board.Problems,
        IntervalsOver = InstanceBlocks.NameOf(board.Instances),
        board.IsWithoutCheapModels,
        board.Tolerance,
        board.Standings,
        Comparisons = JsonReport.Comparisons(board),
        Table = Table(Summary.Table(study, board)),
    };

    private static object Breakdown(Breakdown breakdown) => new
    {
        breakdown.Key,
        breakdown.Optimiser,
        breakdown.Slices,
        breakdown.Entrants,
        breakdown.IsShown,
        breakdown.IsScale,
        breakdown.IsLogarithmic,
        Table = Table(BreakdownText.Table(breakdown)),
    };

    private static object Attainment(ScoredStudy study, Attainment attainment) => new
    {
        Subject = BreakdownText.Subject(study, attainment),
        Caption = BreakdownText.Caption(attainment),
        AxisTitle = BreakdownText.AxisTitle(attainment),
        attainment.Evaluations,
        attainment.Curves,
    };

    private static object Table(TextTable table) =>
        new { table.Title, Caption = table.FullCaption, table.Columns, table.Rows, Latex = LatexText.Render(table) + "\n" };

    private static object Problem(ScoredStudy study, ScoredProblem problem, Dictionary<string, ThresholdMap> maps) => new
    {
        problem.Label,
        problem.Entry.Group,
        problem.Entry.Budget,
        Variables = problem.Entry.Variables.Select(one => new { one.Name, one.Min, one.Max, one.Scale, one.Choices }),
        problem.Scale.Baseline,
        problem.Scale.Best,
        problem.Ranks,
        Fidelities = problem.Entry.Fidelities.Select(fidelity => fidelity.Name),
        Table = Table(Summary.Table(study, problem)),
        Plan = problem.BestPlan,
        PlanSummary = string.Join(' ', PlanText.Sentences(problem)),
        PlanSettings = problem.Entry.Variables.Select(variable => PlanText.Setting(variable, problem.BestPlan)),
        Map = maps.GetValueOrDefault(problem.Label),
        Cells = problem.Cells.Select(cell => Cell(problem.Entry, cell, study.Overview.IsCrowded)),
    };

    private static object Cell(ProblemEntry problem, Cell cell, bool isCrowded) => new
    {
        cell.Optimiser,
        cell.Score,
        cell.Median,
        Points = ProgressPoint.CurveOf(cell, problem).Select(point => Packed(point, isCrowded)),
        Quartiles = Enumerable.Range(0, problem.Assessment.Checkpoints).Select(k => Packed(cell.QuartilesAt(k))),
        SpentByFidelity = problem.Fidelities.Select((_, level) =>
            cell.Runs.Average(run => run.Row.SpentByFidelity.ElementAtOrDefault(level))),
        Runs = cell.Runs.Select(run => new
        {
            run.Row.Repeat,
            run.Row.Value,
            run.Row.BestObserved,
            run.Failed,
            Infeasible = run.Row.Feasible == false,
            Progress = run.Progress.Select(score => Math.Round(score, 2)),
        }),
    };

    // Points are most of a large page, so they go without their names, and there without digits that no chart can show.
    private static double[] Packed(ProgressPoint point, bool isCrowded)
    {
        return [point.Spent, Cut(point.Seconds, 4), Cut(point.Score, 2), Cut(point.Error, 2), Cut(point.Rounds, 3)];

        double Cut(double value, int decimals) => isCrowded ? Math.Round(value, decimals) : value;
    }

    private static double[]? Packed(double[]? quartiles) =>
        quartiles is [var low, _, var high] && low == high ? [low] : quartiles;

    private static IEnumerable<object> Failures(ScoredStudy study) =>
        from problem in study.Problems
        from run in problem.Runs
        where run.Failed
        group run.Row.Repeat by (run.Row.Problem, run.Row.Optimiser, run.Row.Status, run.Row.Error) into same
        let key = same.Key
        select new { key.Problem, key.Optimiser, key.Status, Cause = key.Error ?? "", Repeats = same.ToArray() };

    private static IEnumerable<string[]> FailedEvaluations(ScoredStudy study) =>
        from cause in study.FailureCauses
        select new[] { cause.Problem, "search", $"{cause.Count}", FailureNotes.Whose(cause.Optimisers), cause.Cause };

    private static IEnumerable<string[]> FailedReplications(ScoredStudy study) =>
        from run in study.Problems.SelectMany(problem => problem.Runs)
        where run.Plan.Estimate.Cause is not null
        group run by (run.Row.Problem, FailureKind.Of(run.Plan.Estimate.Cause!)) into same
        let shares = same.GroupBy(run => run.Row.Optimiser, run => run.Plan.Estimate.Failed)
            .Select(own => new FailureCause.Share(own.Key, own.Sum()))
        let cause = new FailureCause(same.Key.Problem, same.First().Plan.Estimate.Cause!, [.. shares])
        select new[] { cause.Problem, "assessment", $"{cause.Count}", FailureNotes.Whose(cause.Optimisers), cause.Cause };

    private static object Origin(Manifest manifest, bool isCrowded) => new
    {
        manifest.ToolVersion,
        manifest.Platform,
        manifest.ImportedFrom,
        RulesOption = manifest.Rules == Manifest.CurrentRules ? "" : $" --rules {manifest.Rules}",
        Study = manifest is { Confidential: false, Study: { } study }
            ? JsonSerializer.Serialize(study, Manifest.Json) + "\n"
            : null,
        Plugins = manifest.Problems.Concat(manifest.Optimisers)
            .Select(entry => isCrowded && entry.Origin is { } origin ? entry with { Label = origin.Family } : entry)
            .DistinctBy(entry => (entry.Label, entry.Id, entry.Hash, string.Join('\0', entry.Files)))
            .Select(entry => new { entry.Label, entry.Id, entry.Version, entry.Hash, entry.Files }),
    };
}
