namespace ExpensiveOptBench.Results.Tables;

/// <summary>The runs in a folder's Parquet tables, read in one pass.</summary>
/// <param name="folder">The results folder.</param>
/// <param name="isCurrent">Whether a run may be copied; null for all.</param>
internal sealed class StoredRuns(string folder, Func<RunRow, bool>? isCurrent = null) : IRunSource, IDisposable
{
    private readonly Lazy<Dictionary<string, RunRow>> runs = new(() =>
        File.Exists(Path.Combine(folder, Schemas.Runs.FileName))
            ? Schemas.Runs.Read(folder).DistinctBy(run => run.RunId).ToDictionary(run => run.RunId)
            : []);

    private readonly RunCursor<EvaluationRow> evaluations = new(Schemas.Evaluations.Read(folder));
    private readonly RunCursor<RecommendationRow> recommendations = new(Schemas.Recommendations.Read(folder));
    private readonly RunCursor<IterationRow> iterations = new(Schemas.Iterations.Read(folder));

    public RunRow? Find(RunKey run) => runs.Value.GetValueOrDefault(run.Id);

    public bool TryCopy(RunKey run, TableSet tables)
    {
        if (Find(run) is not { } row || isCurrent?.Invoke(row) == false)
        {
            return false;
        }

        if (Copy(evaluations.RowsOf(row.RunId), tables.Evaluations) != row.Evaluations)
        {
            throw new ResultsException(
                $"{Path.Combine(folder, Schemas.Evaluations.FileName)}: "
                    + $"does not hold the {row.Evaluations} evaluations of run {row.RunId}. "
                    + "Restore it, or run the study into a new folder.");
        }

        Copy(recommendations.RowsOf(row.RunId), tables.Recommendations);
        Copy(iterations.RowsOf(row.RunId), tables.Iterations);
        tables.Runs.Add(row);
        return true;
    }

    public void Dispose()
    {
        evaluations.Dispose();
        recommendations.Dispose();
        iterations.Dispose();
    }

    private static long Copy<TRow>(IEnumerable<TRow> rows, TableWriter<TRow> writer)
        where TRow : Row, new()
    {
        var copied = 0L;
        foreach (var row in rows)
        {
            writer.Add(row);
            copied++;
        }

        return copied;
    }
}
