namespace ExpensiveOptBench.Reports.Text;

/// <summary>Tables and notes as unescaped text. Each format escapes all of it, so no label can pass for markup.</summary>
internal sealed record Document(string Title, string Subtitle, IReadOnlyList<TextTable> Tables, IReadOnlyList<string> Notes);

internal sealed record TextTable(string Title, string Caption, IReadOnlyList<Column> Columns, IReadOnlyList<string[]> Rows)
{
    /// <summary>The characters that a wide terminal or window shows side by side.</summary>
    public const int ScreenWidth = 150;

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

        // Narrowing the bands for as long as that adds none keeps the last from holding one stray column.
        int[] widths = [.. Columns.Select((column, j) => 2 + Math.Max(column.Heading.Length, Rows.Max(row => row[j].Length)))];
        var fewest = Bands(widths, width).Count;
        var bands = Enumerable.Range(1, width).Select(most => Bands(widths, most)).First(some => some.Count == fewest);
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
    }

    private List<List<int>> Bands(int[] widths, int most)
    {
        List<List<int>> bands = [];
        for (var column = KeyColumns; column < widths.Length; column++)
        {
            if (bands.Count == 0 || bands[^1].Sum(j => widths[j]) + widths[column] > most)
            {
                bands.Add([.. Enumerable.Range(0, KeyColumns)]);
            }

            bands[^1].Add(column);
        }

        return bands;
    }
}

internal sealed record Column(string Heading, bool Numeric = true)
{
    public static Column Optimiser { get; } = new("Optimiser", Numeric: false);
}
