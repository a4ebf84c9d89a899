namespace ExpensiveOptBench.Reports;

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
    bool Assessed)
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
            study.Assessed);
}
