namespace ExpensiveOptBench.Results.Tables;

/// <summary>Hands out a table's rows run by run, in one pass. Runs must be asked for in the tables' order.</summary>
internal sealed class RunCursor<TRow>(IEnumerable<TRow> table) : IDisposable
    where TRow : Row
{
    private readonly IEnumerator<TRow> rows = table.GetEnumerator();
    private bool? onRow;

    public IEnumerable<TRow> RowsOf(string runId)
    {
        onRow ??= rows.MoveNext();
        for (; onRow.Value && string.CompareOrdinal(rows.Current.RunId, runId) <= 0; onRow = rows.MoveNext())
        {
            if (rows.Current.RunId == runId)
            {
                yield return rows.Current;
            }
        }
    }

    public void Dispose() => rows.Dispose();
}
