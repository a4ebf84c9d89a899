namespace ExpensiveOptBench.Reports.Text;

/// <summary>Tables and notes as unescaped text. Each format escapes all of it, so no label can pass for markup.</summary>
internal sealed record Document(string Title, string Subtitle, IReadOnlyList<TextTable> Tables, IReadOnlyList<string> Notes);

internal sealed record TextTable(string Title, string Caption, IReadOnlyList<Column> Columns, IReadOnlyList<string[]> Rows)
{
    /// <summary>Sentences that follow the caption. In a terminal each has a line of its own.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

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
}

internal sealed record Column(string Heading, bool Numeric = true)
{
    public static Column Optimiser { get; } = new("Optimiser", Numeric: false);
}
