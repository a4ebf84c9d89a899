using ExpensiveOptBench.Reports.Scoring;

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
    string? CommonestCause)
{
    public static IEnumerable<CellRecord> AllOf(ScoredStudy study) =>
        from problem in study.Problems
        from cell in problem.Cells
        let standing = problem.StandingOf(cell)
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
            CauseOf(study, problem, cell));

    private static string? CauseOf(ScoredStudy study, ScoredProblem problem, Cell cell) =>
        study.FailureCauses.Where(cause => cause.Problem == problem.Label && cause.CountOf(cell.Optimiser) > 0)
            .MaxBy(cause => cause.CountOf(cell.Optimiser))?.Cause
        ?? cell.Runs.MaxBy(run => run.Plan.Estimate.Failed)!.Plan.Estimate.Cause;
}
