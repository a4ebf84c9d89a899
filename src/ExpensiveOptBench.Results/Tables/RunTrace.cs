namespace ExpensiveOptBench.Results.Tables;

/// <summary>One run's own table of iterations, put together again from its cells.</summary>
internal sealed record RunTrace(RunRow Run, IReadOnlyList<IGrouping<int, IterationRow>> Steps)
{
    /// <summary>In the order in which they first appear.</summary>
    public IEnumerable<string> Columns => Steps.SelectMany(step => step).Select(cell => cell.Name).Distinct();

    /// <summary>The tables of those among the runs that kept one.</summary>
    public static List<RunTrace> AllOf(ResultsFolder results, IEnumerable<RunRow> runs)
    {
        var byId = runs.ToDictionary(run => run.RunId);
        return
        [
            .. results.Iterations().Where(cell => byId.ContainsKey(cell.RunId))
                .GroupBy(cell => cell.RunId)
                .Select(cells => new RunTrace(byId[cells.Key], [.. cells.GroupBy(cell => cell.Step)])),
        ];
    }
}
