using Sylvan.Data.Csv;

namespace ExpensiveOptBench.Simulation.Input;

/// <summary>Splits CSV text into trimmed cells.</summary>
internal static class CsvRecords
{
    public const int MaxRowLength = 1 << 20;

    /// <summary>The cells of one line, without empty ones at its end; none if its quotes do not pair up.</summary>
    public static string[] OfLine(string line, char delimiter)
    {
        try
        {
            using var reader = Open(line, delimiter);
            return reader.Read() ? Cells(reader) : [];
        }
        catch (CsvFormatException)
        {
            return [];
        }
    }

    /// <summary>The records of a text that starts at <paramref name="line"/> of a file, leaving out empty ones.</summary>
    public static List<(int Line, string[] Cells)> OfText(string path, string text, int line, char delimiter)
    {
        List<(int, string[])> records = [];
        var position = 0;
        try
        {
            using var reader = Open(text, delimiter);
            while (reader.Read())
            {
                // The reader counts records, but users count lines, and a quoted cell may span several.
                var raw = reader.GetRawRecordSpan();
                var skipped = text.AsSpan(position, Math.Max(0, text.AsSpan(position).IndexOf(raw)));
                line += skipped.Count('\n');
                if (Cells(reader) is not ([] or ["```"]) and var cells)
                {
                    records.Add((line, cells));
                }

                line += raw.Count('\n');
                position += skipped.Length + raw.Length;
            }

            return records;
        }
        catch (CsvFormatException error)
        {
            var cause = error is CsvRecordTooLargeException
                ? "the row runs on for over a million characters. Look for a quotation mark that is not closed."
                : "a quotation mark is not closed, or text follows it. Quote the whole cell, and double any inside it.";
            throw new InputException($"{path}:{line}: {cause}", error);
        }
    }

    // With comments on, a row that starts with a spreadsheet's #N/A would vanish without a word.
    private static CsvDataReader Open(string text, char delimiter) => CsvDataReader.Create(
        new StringReader(text),
        new CsvDataReaderOptions { HasHeaders = false, Delimiter = delimiter, Comment = '\0', MaxBufferSize = MaxRowLength });

    private static string[] Cells(CsvDataReader reader)
    {
        var count = reader.RowFieldCount;
        while (count > 0 && reader.GetFieldSpan(count - 1).IsWhiteSpace())
        {
            count--;
        }

        var cells = new string[count];
        for (var i = 0; i < count; i++)
        {
            // A space after the delimiter hides the quotes from the reader.
            var cell = reader.GetFieldSpan(i);
            cells[i] = (cell is [' ', ..] && cell.Trim() is ['"', .. var inner, '"'] ? inner : cell).Trim().ToString();
        }

        return cells;
    }
}
