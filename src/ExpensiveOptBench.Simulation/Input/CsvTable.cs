using ExpensiveOptBench.Simulation.Input;

namespace ExpensiveOptBench.Simulation;

/// <summary>
/// A user's CSV file, read as people and spreadsheets save it, whatever the machine's culture. A value that could mean two
/// things, such as 01/02/2020 or 1,234, is settled by the rest of its column or refused. Not for use by several threads.
/// </summary>
public sealed class CsvTable
{
    internal const long MaxBytes = 200_000_000;

    private readonly CsvHeader header;
    private readonly Dictionary<string, int> indices = new(StringComparer.Ordinal);
    private readonly Dictionary<int, DecimalMark> marks = [];
    private readonly Dictionary<int, DateOrder> orders = [];

    private CsvTable(string path, CsvHeader header, IEnumerable<(int Line, string[] Cells)> records)
    {
        (Path, this.header) = (path, header);
        Columns = [.. header.Names.Where(name => name.Length > 0)];
        Rows = [.. records.Select(record => new CsvRow(this, record.Line, record.Cells))];
    }

    /// <summary>The file, as it is named in messages.</summary>
    public string Path { get; }

    /// <summary>The names in the header, trimmed, in the file's order.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The rows below the header that are not empty. There is at least one.</summary>
    public IReadOnlyList<CsvRow> Rows { get; }

    /// <summary>Reads a file of at most 200 MB, whose cells are separated by commas, semicolons or tabs.</summary>
    /// <param name="path">The file.</param>
    /// <param name="required">Columns that must be there. They also tell the header from any title above it.</param>
    /// <exception cref="InputException">The file cannot be read, lacks a required column, or has no rows.</exception>
    public static CsvTable Read(string path, params IReadOnlyList<string> required) =>
        Of(path, TextFile.Decode(path, MaxBytes), required);

    /// <summary>As <see cref="Read"/>, for text in memory, such as an embedded resource. The path only labels messages.</summary>
    public static CsvTable Parse(string path, string text, params IReadOnlyList<string> required)
    {
        text = text.Contains('\r') ? text.ReplaceLineEndings("\n") : text;
        var header = CsvHeader.Find(path, text, required);
        var records = CsvRecords.OfText(path, text[header.Offset..], header.Line, header.Delimiter);
        if (records.Count < 2)
        {
            throw new InputException($"{path}:{header.Line}: there are no rows below the header. Add the data.");
        }

        if (records.Find(record => record.Cells.Length > header.Names.Length) is ( > 0 and var line, var cells))
        {
            throw new InputException(
                $"{path}:{line}: the row has {cells.Length} cells, but the header names {header.Names.Length}. " +
                "Name every column, and put quotes round any value that holds the separator.");
        }

        return new(path, header, records.Skip(1));
    }

    /// <summary>Whether there is such a column. Letter case, spaces, hyphens and underscores in names do not matter.</summary>
    public bool Has(string column) => indices.ContainsKey(column) || header.Has(column);

    /// <summary>
    /// A column of names, one for each row. Those that differ only in letter case, spacing, or how their accents are encoded,
    /// are all spelt as the first of them is.
    /// </summary>
    public IReadOnlyList<string> Labels(string column)
    {
        List<string> written = [.. Rows.Select(row => row.Text(column))];
        var spellings = written.Distinct().GroupBy(Spelling.Key)
            .SelectMany(alike => alike, (alike, label) => (label, alike.First())).ToDictionary();
        return written.ConvertAll(label => spellings[label]);
    }

    internal static CsvTable Of(string path, DecodedText file, params IReadOnlyList<string> required)
    {
        var table = Parse(path, file.Text, required);
        table.Source = file with { Text = "" };
        return table;
    }

    internal int IndexOf(string column)
    {
        if (!indices.TryGetValue(column, out var index))
        {
            indices[column] = index = header.Requiring(Path, [column]).Matches(column) is [var only]
                ? only
                : throw new InputException($"{Path}:{header.Line}: several columns are called \"{column}\". Rename all but one.");
        }

        return index;
    }

    /// <summary>The names of all columns but those at the given places.</summary>
    internal IEnumerable<string> ColumnsBut(IReadOnlySet<int> places) =>
        header.Names.Where((name, place) => name.Length > 0 && !places.Contains(place));

    /// <summary>The mark that the column's other numbers show, or else those of the whole file.</summary>
    internal DecimalMark DecimalMarkOf(int column)
    {
        if (!marks.TryGetValue(column, out var mark))
        {
            mark = NumberText.MarksShownBy(Cells(column));
            marks[column] = mark = mark != DecimalMark.Unknown
                ? mark
                : NumberText.MarksShownBy(Enumerable.Range(0, header.Names.Length).SelectMany(Cells));
        }

        return mark;
    }

    /// <summary>How the file was decoded, without its text.</summary>
    internal DecodedText Source { get; private set; }

    internal bool IsCommaSeparated => header.Delimiter == ',';

    internal DateOrder DateOrderOf(int column) =>
        orders.TryGetValue(column, out var order) ? order : orders[column] = DateText.OrdersShownBy(Cells(column));

    private IEnumerable<string> Cells(int column) => Rows.Select(row => row.Cell(column));
}
