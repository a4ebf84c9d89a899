using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Pooling;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Results;

/// <summary>A study's stored results, for reading.</summary>
public sealed class ResultsFolder : IDisposable
{
    private readonly string tables;
    private readonly Pool? pool;

    private ResultsFolder(string path, string tables, Manifest manifest, Pool? pool = null) =>
        (Path, this.tables, Manifest, this.pool) = (path, tables, manifest, pool);

    /// <summary>The folder.</summary>
    public string Path { get; }

    /// <summary>The study's name.</summary>
    public string Name => Manifest.Name;

    /// <summary>Whether every run that belongs here has finished and been assessed.</summary>
    public bool IsComplete => Manifest.Complete;

    internal Manifest Manifest { get; }

    /// <summary>
    /// Opens a folder without changing it. If its study is unfinished or still running, the tables hold the runs that have
    /// finished so far.
    /// </summary>
    /// <exception cref="ResultsException">It is not a results folder, or is damaged.</exception>
    public static ResultsFolder Open(string path)
    {
        var manifest = Manifest.Read(path);
        var journal = new JournalFolder(path);
        if (manifest.Complete || (!journal.Exists && File.Exists(System.IO.Path.Combine(path, Schemas.Runs.FileName))))
        {
            return new(path, path, manifest);
        }

        var snapshot = Directory.CreateTempSubdirectory("eob-").FullName;
        try
        {
            // While a budget is being raised, the tables still hold runs under the old one.
            using var stored = new StoredRuns(path, run => run.Budget == (double)manifest.Problem(run.Problem).Budget);
            return new(path, snapshot, TableSet.Publish(snapshot, manifest, [new JournalledRuns(journal, manifest), stored]));
        }
        catch
        {
            Directory.Delete(snapshot, recursive: true);
            throw;
        }
    }

    /// <summary>One row per run.</summary>
    public IEnumerable<RunRow> Runs() => Rows(Schemas.Runs);

    /// <summary>One row per replication, streamed run by run.</summary>
    public IEnumerable<EvaluationRow> Evaluations() => Rows(Schemas.Evaluations);

    /// <summary>One row per checkpoint at which a run had something to recommend.</summary>
    public IEnumerable<RecommendationRow> Recommendations() => Rows(Schemas.Recommendations);

    /// <summary>The cells of the methods' own tables of iterations.</summary>
    public IEnumerable<IterationRow> Iterations() => Rows(Schemas.Iterations);

    /// <summary>Removes the temporary tables of an unfinished study.</summary>
    public void Dispose()
    {
        if (tables != Path && Directory.Exists(tables))
        {
            Directory.Delete(tables, recursive: true);
        }
    }

    /// <summary>Whether a file, which need not exist, is the manifest or a table of some results folder.</summary>
    internal static bool IsPartOfOne(string file) =>
        Manifest.ExistsIn(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(file))!)
        && (System.IO.Path.GetFileName(file) == Manifest.FileName || System.IO.Path.GetExtension(file) == ".parquet");

    /// <summary>The tables as they were last written, whatever the journals have added since.</summary>
    internal static ResultsFolder OpenTables(string path) => new(path, path, Manifest.Read(path));

    internal static ResultsFolder Pooled(string path, Manifest manifest, Pool pool) => new(path, path, manifest, pool);

    internal IEnumerable<TRow> Rows<TRow>(Table<TRow> table)
        where TRow : Row, new() => pool?.Rows(table) ?? table.Read(tables);

    /// <summary>The evaluations from before the study that the runs on a problem were given.</summary>
    internal IEnumerable<HistoryRow> History(ProblemEntry problem) => StoredHistory.Read(Path, problem);

    /// <summary>Each run with its problem and its rows of a table, which must be read before the next run is asked for.</summary>
    internal IEnumerable<(RunRow Run, ProblemEntry Problem, IEnumerable<TRow> Rows)> ByRun<TRow>(IEnumerable<TRow> table)
        where TRow : Row
    {
        using var cursor = new RunCursor<TRow>(table);
        foreach (var run in Runs())
        {
            yield return (run, Manifest.Problem(run.Problem), cursor.RowsOf(run.RunId));
        }
    }

    internal bool Has<TRow>(Table<TRow> table)
        where TRow : Row, new() => pool?.Has(table) ?? File.Exists(System.IO.Path.Combine(tables, table.FileName));
}
