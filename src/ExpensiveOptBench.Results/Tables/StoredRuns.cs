namespace ExpensiveOptBench.Results;

/// <summary>The runs in a folder's Parquet tables, read in one pass.</summary>
internal sealed class StoredRuns(string folder) : IRunSource, IDisposable
{
    private readonly Lazy<Dictionary<string, RunRow>> runs = new(() =>
        File.Exists(Path.Combine(folder, Schemas.Runs.FileName)) ? Schemas.Runs.Read(folder).DistinctBy(run => run.RunId).ToDictionary(run => run.RunId) : []);

    private readonly Cursor<EvaluationRow> evaluations = new(Schemas.Evaluations, folder);
    private readonly Cursor<RecommendationRow> recommendations = new(Schemas.Recommendations, folder);
    private readonly Cursor<IterationRow> iterations = new(Schemas.Iterations, folder);

    public RunRow? Find(RunKey run) => runs.Value.GetValueOrDefault(run.Id);

    public bool TryCopy(RunKey run, TableSet tables)
    {
        if (Find(run) is not { } row)
        {
            return false;
        }

        if (evaluations.Copy(row.RunId, tables.Evaluations) != row.Evaluations)
        {
            throw new ResultsException(
                $"{Path.Combine(folder, Schemas.Evaluations.FileName)}: does not hold the {row.Evaluations} evaluations of run {row.RunId}. "
                + "Restore it, or run the study into a new folder.");
        }

        recommendations.Copy(row.RunId, tables.Recommendations);
        iterations.Copy(row.RunId, tables.Iterations);
        tables.Runs.Add(row);
        return true;
    }

    public void Dispose()
    {
        evaluations.Dispose();
        recommendations.Dispose();
        iterations.Dispose();
    }

    private sealed class Cursor<TRow>(Table<TRow> table, string folder) : IDisposable
        where TRow : Row, new()
    {
        private readonly IEnumerator<TRow> rows = table.Read(folder).GetEnumerator();
        private bool? onRow;

        public long Copy(string runId, TableWriter<TRow> writer)
        {
            var copied = 0L;
            for (onRow ??= rows.MoveNext(); onRow.Value && string.CompareOrdinal(rows.Current.RunId, runId) <= 0; onRow = rows.MoveNext())
            {
                if (rows.Current.RunId == runId)
                {
                    writer.Add(rows.Current);
                    copied++;
                }
            }

            return copied;
        }

        public void Dispose() => rows.Dispose();
    }
}
