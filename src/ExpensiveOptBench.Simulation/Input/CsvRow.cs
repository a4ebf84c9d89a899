using ExpensiveOptBench.Simulation.Input;

namespace ExpensiveOptBench.Simulation;

/// <summary>One row of a <see cref="CsvTable"/>. A cell that cannot be read throws an <see cref="InputException"/>.</summary>
public sealed class CsvRow
{
    private readonly CsvTable table;
    private readonly string[] cells;

    internal CsvRow(CsvTable table, int line, string[] cells) => (this.table, Line, this.cells) = (table, line, cells);

    /// <summary>The line of the file on which the row starts, counting from 1.</summary>
    public int Line { get; }

    /// <summary>The cell without the spaces round it; it may be empty.</summary>
    public string Text(string column) => Cell(table.IndexOf(column)) switch
    {
        var text when table.Source.Misreads(text) =>
            throw Error(column, DecodedText.Complaint),
        var text => text,
    };

    /// <summary>A finite number, written with a decimal point or comma, and perhaps with its thousands grouped.</summary>
    public double Number(string column) => NumberText.Read(Text(column)) switch
    {
        (null, null) => throw Error(column, "is not a number. Write one such as 12 or 0.5, or remove the row."),
        ({ } withPoint, { } withComma) when withPoint != withComma => HasDecimalPoint(column) ? withPoint : withComma,
        var (withPoint, withComma) => withPoint ?? withComma.GetValueOrDefault(),
    };

    /// <summary>A whole number, which may be written as 12.0 or 1.2e1.</summary>
    public int Integer(string column) => Number(column) switch
    {
        var number when !double.IsInteger(number) => throw Error(column, "is not a whole number. Round it."),
        < int.MinValue or > int.MaxValue => throw Error(column, "is too large. Whole numbers may reach 2,147,483,647."),
        var number => (int)number,
    };

    /// <summary>A date, as it is written: any time of day and offset after it are ignored.</summary>
    public DateOnly Date(string column) => DateOnly.FromDateTime(Timestamp(column).DateTime);

    /// <summary>A date and time. It is midnight if no time is written, and has the offset 0 if no offset is.</summary>
    public DateTimeOffset Timestamp(string column) => DateText.Read(Text(column)) switch
    {
        (null, null) => throw Error(column, "is not a date. Write it as 2020-01-31 or 2020-01-31 14:30, or remove the row."),
        ({ } dayFirst, { } monthFirst) when dayFirst != monthFirst => HasDayFirst(column) ? dayFirst : monthFirst,
        var (dayFirst, monthFirst) => dayFirst ?? monthFirst.GetValueOrDefault(),
    };

    /// <summary>An error to throw, which names the file and this line.</summary>
    /// <param name="message">The cause and the way out.</param>
    public InputException Error(string message) => new($"{table.Path}:{Line}: {message}");

    /// <summary>An error to throw, which names the file, this line, the value and its column.</summary>
    /// <param name="column">Where the value stands.</param>
    /// <param name="complaint">The rest of the sentence, and the way out: "is negative. Give 0 or more."</param>
    public InputException Error(string column, string complaint)
    {
        var value = Cell(table.IndexOf(column)) is { Length: > 0 } text ? Quote(text, 60) : "the empty cell";
        return Error($"{value} in column \"{column}\" {complaint}");
    }

    internal static string Quote(string text, int limit)
    {
        var shown = string.Concat(text.Take(limit).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > limit ? $"\"{shown}...\"" : $"\"{shown}\"";
    }

    internal string Cell(int index) => index < cells.Length ? cells[index] : "";

    private bool HasDecimalPoint(string column) => table.DecimalMarkOf(table.IndexOf(column)) switch
    {
        DecimalMark.Point => true,
        DecimalMark.Comma => false,
        _ when table.IsCommaSeparated && Text(column).Contains('.') => true,
        _ => throw Error(
            column, "is ambiguous: its mark may start decimals or group thousands. Remove the mark, or add a last decimal 0."),
    };

    private bool HasDayFirst(string column) => table.DateOrderOf(table.IndexOf(column)) switch
    {
        DateOrder.DayFirst => true,
        DateOrder.MonthFirst => false,
        DateOrder.Unknown when DateText.IsDotted(Text(column)) => true,
        _ => throw Error(
            column, "is ambiguous: the column does not settle whether day or month comes first. Write dates as 2020-01-31."),
    };
}
