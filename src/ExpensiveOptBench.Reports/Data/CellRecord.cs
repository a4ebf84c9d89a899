using System.Text.Json;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Data;

/// <summary>A cell as scripts see it, in JSON and CSV. They rely on these names: add, but never rename.</summary>
internal sealed record CellRecord(
    string Problem,
    string Optimiser,
    int Runs,
    int Failed,
    double? Mean,
    double? Median,
    double? Score,
    double? BestObserved,
    double OptimiserSeconds,
    int? Rank,
    double? Low,
    double? High,
    double? Area,
    int Infeasible,
    bool Provisional,
    bool Assessed,
    int TooClose,
    int Unreliable,
    double? Gap,
    double? GapLow,
    double? GapHigh,
    bool UsedCheapModel,
    int? RankWithoutCheapModels,
    string? Variant,
    string Scale,
    long FailedEvaluations,
    int FailedReplications,
    string? CommonestCause,
    string Family,
    string? Suite,
    string? Group,
    int Dimension,
    decimal Budget,
    string OptimiserFamily,
    IReadOnlyDictionary<string, JsonElement>? ProblemVaried,
    IReadOnlyDictionary<string, JsonElement>? OptimiserVaried)
{
    public static IEnumerable<CellRecord> AllOf(ScoredStudy study) => AllOf(
        study,
        study.FailureCauses.ToLookup(cause => cause.Problem),
        study.Whole.Optimisers.ToDictionary(entry => entry.Label, entry => entry.Origin));

    private static IEnumerable<CellRecord> AllOf(
        ScoredStudy study, ILookup<string, FailureCause> causes, Dictionary<string, Origin?> origins) =>
        from problem in study.Problems
        from cell in problem.Cells
        let standing = problem.StandingOf(cell)
        let entrant = origins.GetValueOrDefault(cell.Optimiser)
        select new CellRecord(
            problem.Label,
            cell.Optimiser,
            cell.Runs.Count,
            cell.Failed,
            cell.Mean,
            cell.Median,
            cell.Score,
            cell.BestObserved,
            cell.OptimiserSeconds,
            standing?.Rank,
            standing?.Low,
            standing?.High,
            standing?.Area,
            cell.Infeasible,
            problem.Scale.Provisional,
            study.Assessed,
            cell.TooClose,
            cell.Unreliable,
            standing?.Gap,
            standing?.GapLow,
            standing?.GapHigh,
            cell.UsedCheapModel,
            problem.Leaderboard?.WithoutCheapModels?.StandingOf(cell.Optimiser)?.Rank,
            cell.Departure,
            problem.Scale.Name,
            cell.Runs.Sum(run => run.Row.FailedEvaluations),
            cell.Runs.Sum(run => run.Plan.Estimate.Failed),
            CauseOf(causes[problem.Label], cell),
            problem.Entry.Origin?.Family ?? problem.Label,
            problem.Entry.Origin?.Suite,
            problem.Entry.Group,
            problem.Entry.Variables.Count,
            problem.Entry.Budget,
            entrant?.Family ?? cell.Optimiser,
            problem.Entry.Origin?.Varied,
            entrant?.Varied);

    private static string? CauseOf(IEnumerable<FailureCause> causes, Cell cell) =>
        causes.Where(cause => cause.CountOf(cell.Optimiser) > 0).MaxBy(cause => cause.CountOf(cell.Optimiser))?.Cause
        ?? cell.Runs.MaxBy(run => run.Plan.Estimate.Failed)!.Plan.Estimate.Cause;
}
