using Parquet;
using Parquet.Schema;

namespace ExpensiveOptBench.Results.Tables;

/// <summary>Streams rows into one Parquet file in bounded memory. The file appears on <see cref="Commit"/>.</summary>
internal sealed class TableWriter<TRow> : IDisposable
    where TRow : Row, new()
{
    private const int WordsPerRowGroup = 1 << 19;

    private readonly Table<TRow> table;
    private readonly ParquetSchema schema;
    private readonly AtomicFile file;
    private readonly BufferedStream buffer;
    private readonly ParquetWriter writer;
    private readonly CancellationToken cancellation;
    private List<TRow> rows = [];
    private int words;

    // One row group is encoded while the caller fills the next.
    private Task writing = Task.CompletedTask;

    public TableWriter(Table<TRow> table, string folder, CancellationToken cancellation = default)
    {
        (this.table, schema, this.cancellation) = (table, table.NewSchema(), cancellation);
        file = new AtomicFile(Path.Combine(folder, table.FileName));
        buffer = new BufferedStream(file.Stream, 1 << 16);
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Snappy };
        writer = Task.Run(() => ParquetWriter.CreateAsync(schema, buffer, options)).GetAwaiter().GetResult();
    }

    public void Add(TRow row)
    {
        cancellation.ThrowIfCancellationRequested();
        rows.Add(row);
        words += table.SizeOf(row);
        if (words >= WordsPerRowGroup)
        {
            WriteRowGroup();
        }
    }

    /// <summary>Writes all that is left, still under the temporary name.</summary>
    public void Finish()
    {
        if (rows.Count > 0)
        {
            WriteRowGroup();
        }

        writing.GetAwaiter().GetResult();
        Task.Run(() => writer.DisposeAsync().AsTask()).GetAwaiter().GetResult();
        buffer.Flush();
    }

    public void Commit() => file.Commit();

    public void Dispose()
    {
        writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        file.Dispose();
    }

    private void WriteRowGroup()
    {
        writing.GetAwaiter().GetResult();
        var full = rows;
        (rows, words) = (new(full.Count), 0);
        writing = Task.Run(() => table.Write(writer, schema, full), CancellationToken.None);
    }
}
