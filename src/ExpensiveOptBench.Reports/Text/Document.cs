namespace ExpensiveOptBench.Reports.Text;

/// <summary>Tables and notes as unescaped text. Each format escapes all of it, so no label can pass for markup.</summary>
internal sealed record Document(string Title, string Subtitle, IReadOnlyList<TextTable> Tables, IReadOnlyList<string> Notes);

internal sealed record TextTable(string Title, string Caption, IReadOnlyList<Column> Columns, IReadOnlyList<string[]> Rows)
{
    /// <summary>Sentences that follow the caption. In a terminal each has a line of its own.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>How many first columns each of its <see cref="Parts"/> repeats; 0 if it must stay whole.</summary>
    public int KeyColumns { get; init; }

    public string FullCaption => string.Join(' ', Remarks.Prepend(Caption));

    /// <summary>A table of the columns in which some row has something to show.</summary>
    public static TextTable Of<T>(
        string title, string caption, IReadOnlyList<T> rows, params (Column Column, Func<T, string?> Text)[] columns)
    {
        var shown = columns.Where(column => rows.Any(row => column.Text(row) is not null)).ToList();
        return new(
            title,
            caption,
            [.. shown.Select(column => column.Column)],
            [.. rows.Select(row => shown.Select(column => column.Text(row) ?? "-").ToArray())]);
    }

    /// <summary>Tables that are at most so many characters wide and rows long.</summary>
    public IReadOnlyList<TextTable> Parts(int width, int length = int.MaxValue)
    {
        if (KeyColumns == 0)
        {
            return [this];
        }

        List<List<int>> bands = [];
        foreach (var column in Enumerable.Range(KeyColumns, Columns.Count - KeyColumns))
        {
            if (bands.Count == 0 || bands[^1].Append(column).Sum(WidthOf) > width)
            {
                bands.Add([.. Enumerable.Range(0, KeyColumns)]);
            }

            bands[^1].Add(column);
        }

        var parts = bands.SelectMany(_ => Rows.Chunk(Math.Min(length, Rows.Count)), (band, rows) => (band, rows)).ToList();
        return parts.Count < 2 ? [this] :
        [
            .. parts.Select((part, place) => this with
            {
                Title = $"{Title}, part {place + 1} of {parts.Count}",
                Columns = [.. part.band.Select(column => Columns[column])],
                Rows = [.. part.rows.Select(row => part.band.Select(column => row[column]).ToArray())],
            }),
        ];

        int WidthOf(int column) => 2 + Math.Max(Columns[column].Heading.Length, Rows.Max(row => row[column].Length));
    }
}

internal sealed record Column(string Heading, bool Numeric = true)
{
    public static Column Optimiser { get; } = new("Optimiser", Numeric: false);
}
