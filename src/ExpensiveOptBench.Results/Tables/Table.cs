using Parquet;
using Parquet.Schema;

namespace ExpensiveOptBench.Results.Tables;

/// <summary>
/// How rows map to a Parquet file. It uses Parquet.Net's column API, which is twice as fast as its serializer and streams one
/// row group at a time.
/// </summary>
internal sealed class Table<TRow>
    where TRow : Row, new()
{
    private readonly List<Column> columns = [];
    private readonly List<Func<TRow, int>> sizes = [];
    private int firstColumns = int.MaxValue;

    public Table(string fileName)
    {
        FileName = fileName;
        Text("run_id", row => row.RunId, (row, id) => row.RunId = id!);
    }

    public string FileName { get; }

    /// <summary>Each column's name, and how to read its cell from a row.</summary>
    public IEnumerable<(string Name, Func<TRow, object?> Of)> Cells => columns.Select(column => (column.Name, column.Cell));

    /// <summary>Whether a column is one that the first release did not write.</summary>
    public bool IsLater(string name) => columns.FindIndex(column => column.Name == name) >= firstColumns;

    /// <summary>A file may lack the columns that follow. Its rows then keep their defaults.</summary>
    public Table<TRow> AddedLater()
    {
        firstColumns = columns.Count;
        return this;
    }

    public Table<TRow> Value<T>(string name, Func<TRow, T> get, Action<TRow, T> set)
        where T : struct =>
        Flat(
            name,
            () => new DataField<T>(name),
            get,
            set,
            (group, field, values) => group.WriteAsync<T>(field, values),
            ReadRequired);

    public Table<TRow> Optional<T>(string name, Func<TRow, T?> get, Action<TRow, T?> set)
        where T : struct =>
        Flat(
            name,
            () => new DataField<T?>(name),
            get,
            set,
            (group, field, values) => group.WriteAsync<T>(field, values),
            (group, field, values) => group.ReadAsync<T>(field, values));

    public Table<TRow> Text(string name, Func<TRow, string?> get, Action<TRow, string?> set)
    {
        sizes.Add(row => (get(row)?.Length ?? 0) / 4);
        return Flat(
            name,
            () => new DataField<string>(name),
            get,
            set,
            (group, field, values) => group.WriteAsync(field, values),
            (group, field, values) => group.ReadAsync(field, values.AsMemory()));
    }

    public Table<TRow> List(string name, Func<TRow, IReadOnlyList<double>> get, Action<TRow, IReadOnlyList<double>> set)
    {
        sizes.Add(row => get(row).Count);
        columns.Add(
            new(
                name,
                get,
                () => new ListField(name, new DataField<double>("element")),
                (group, field, rows) => ListColumn.Write(group, field, rows.ConvertAll(row => get(row))),
                async (group, field, rows) => Assign(rows, await ListColumn.Read(group, field).ConfigureAwait(false), set)));
        return this;
    }

    public ParquetSchema NewSchema() => new(columns.Select(column => column.NewField()));

    /// <summary>Roughly the 8-byte words that a row holds.</summary>
    public int SizeOf(TRow row)
    {
        var size = columns.Count;
        foreach (var part in sizes)
        {
            size += part(row);
        }

        return size;
    }

    public async Task Write(ParquetWriter writer, ParquetSchema schema, List<TRow> rows)
    {
        using var group = writer.CreateRowGroup();
        foreach (var (column, field) in columns.Zip(schema.DataFields))
        {
            await column.Write(group, field, rows).ConfigureAwait(false);
        }
    }

    /// <summary>Streams the rows of the file in <paramref name="folder"/>.</summary>
    public IEnumerable<TRow> Read(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
        {
            throw new ResultsException($"{path}: missing. Run the study into this folder again to write it.");
        }

        using var stream = File.OpenRead(path);
        var reader = Guard(path, () => ParquetReader.CreateAsync(stream));
        for (var group = 0; group < reader.RowGroupCount; group++)
        {
            foreach (var row in Guard(path, () => ReadGroup(reader, group)))
            {
                yield return row;
            }
        }
    }

    private static T Guard<T>(string path, Func<Task<T>> read)
    {
        try
        {
            return Task.Run(read).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new ResultsException(
                $"{path}: damaged ({error.Message}). Restore it, or delete it and run the study again.",
                error);
        }
    }

    // pandas and DuckDB save every column as one that may hold nulls.
    private static async ValueTask ReadRequired<T>(ParquetRowGroupReader group, DataField field, T[] values)
        where T : struct
    {
        if (field.MaxDefinitionLevel == 0)
        {
            await group.ReadAsync<T>(field, values).ConfigureAwait(false);
            return;
        }

        var cells = new T?[values.Length];
        await group.ReadAsync<T>(field, cells).ConfigureAwait(false);
        for (var i = 0; i < cells.Length; i++)
        {
            values[i] = cells[i] ?? throw new InvalidDataException($"column \"{field.Name}\" holds a null");
        }
    }

    private static void Assign<T>(TRow[] rows, IReadOnlyList<T> values, Action<TRow, T> set)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            set(rows[i], values[i]);
        }
    }

    private Table<TRow> Flat<T>(
        string name,
        Func<Field> newField,
        Func<TRow, T> get,
        Action<TRow, T> set,
        Func<ParquetRowGroupWriter, DataField, T[], Task> write,
        Func<ParquetRowGroupReader, DataField, T[], ValueTask> read)
    {
        Task Put(ParquetRowGroupWriter group, DataField field, List<TRow> rows) => write(group, field, [.. rows.Select(get)]);
        columns.Add(
            new(
                name,
                row => get(row),
                newField,
                Put,
                async (group, field, rows) =>
                {
                    var values = new T[rows.Length];
                    await read(group, field, values).ConfigureAwait(false);
                    Assign(rows, values, set);
                }));
        return this;
    }

    private async Task<TRow[]> ReadGroup(ParquetReader reader, int index)
    {
        using var group = reader.OpenRowGroupReader(index);
        TRow[] rows = [.. Enumerable.Range(0, (int)group.RowCount).Select(_ => new TRow())];
        foreach (var column in columns)
        {
            if (reader.Schema.DataFields.FirstOrDefault(field => field.Path.FirstPart == column.Name) is { } field)
            {
                await column.Read(group, field, rows).ConfigureAwait(false);
            }
            else if (!IsLater(column.Name))
            {
                throw new InvalidDataException($"there is no column \"{column.Name}\"");
            }
        }

        return rows;
    }

    private sealed record Column(
        string Name,
        Func<TRow, object?> Cell,
        Func<Field> NewField,
        Func<ParquetRowGroupWriter, DataField, List<TRow>, Task> Write,
        Func<ParquetRowGroupReader, DataField, TRow[], Task> Read);
}
