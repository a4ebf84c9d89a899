namespace ExpensiveOptBench.Simulation.Input;

/// <summary>The row of column names, and the delimiter under which it was recognised.</summary>
internal sealed record CsvHeader(int Line, int Offset, char Delimiter, string[] Names)
{
    private const int LinesSearched = 100;

    /// <summary>
    /// The first line that names all the required columns, or, if none is required, that is as wide as the data.
    /// </summary>
    public static CsvHeader Find(string path, string text, IReadOnlyList<string> required)
    {
        var lines = FirstLines(text);

        // Commas come last, because they also stand inside numbers.
        var delimiters = "\t;,";
        if (lines is [var first, ..] && first.Text.Trim('"').ToUpperInvariant() is ['S', 'E', 'P', '=', var stated, ..]
            && stated is '\t' or ';' or ',' or '|' or ':')
        {
            (delimiters, lines) = (stated.ToString(), lines[1..]);
        }

        var readings = delimiters.Select(delimiter => lines
            .Select(line => new CsvHeader(line.Number, line.Offset, delimiter, CsvRecords.OfLine(line.Text, delimiter)))
            .Where(candidate => candidate.Names.Length > 0)
            .ToList()).Where(reading => reading.Count > 0).ToList();
        if (readings.Count == 0)
        {
            var names = required.Count > 0 ? $" ({string.Join(", ", required)})" : "";
            throw new InputException($"{path}: the file is empty. It needs a row of column names{names}, then rows of data.");
        }

        var likeliest = readings.Select(AsWideAsTheData).FirstOrDefault(header => header is not null) ?? readings[0][0];
        var best = readings
            .SelectMany(reading => reading)
            .OrderBy(header => header.Line)
            .MaxBy(header => required.Count(header.Has))!;
        return (required.Any(best.Has) ? best : likeliest).Requiring(path, required);
    }

    public bool Has(string column) => Matches(column).Length > 0;

    /// <summary>The columns of exactly this name or, failing that, of this name but for case, spaces and underscores.</summary>
    public int[] Matches(string column)
    {
        var key = Key(column);
        int[] exact = [.. Enumerable.Range(0, Names.Length).Where(i => Names[i] == column)];
        return exact.Length > 0 ? exact : [.. Enumerable.Range(0, Names.Length).Where(i => Key(Names[i]) == key)];
    }

    public CsvHeader Requiring(string path, IReadOnlyList<string> required)
    {
        var found = CsvRow.Quote(string.Join(", ", Names), 200);
        var missing = string.Join(", ", required.Where(column => !Has(column)).Select(column => $"\"{column}\""));
        return missing.Length == 0
            ? this
            : throw new InputException(
                $"{path}:{Line}: no column is called {missing}. The header reads {found}. " +
                "Add or rename columns, and separate them with commas, semicolons or tabs.");
    }

    private static string Key(string name) =>
        string.Concat(name.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('_' or '-'))).ToUpperInvariant();

    private static CsvHeader? AsWideAsTheData(List<CsvHeader> lines)
    {
        var width = lines.Select(line => line.Names.Length).Order().ElementAt(lines.Count / 2);
        var header = lines.Find(line => line.Names.Length >= width && line.Names.Count(name => name.Length == 0) <= 1);
        return width > 1 && header is not null && header.Names.Any(name => name.Any(char.IsLetter)) ? header : null;
    }

    private static List<(int Number, int Offset, string Text)> FirstLines(string text)
    {
        List<(int, int, string)> lines = [];
        for (int offset = 0, number = 1; offset < text.Length && lines.Count < LinesSearched; number++)
        {
            var end = text.IndexOf('\n', offset) is >= 0 and var found ? found : text.Length;
            var line = text.AsSpan(offset, Math.Min(end - offset, CsvRecords.MaxRowLength / 4));
            if (!line.IsWhiteSpace() && !line.StartsWith("```"))
            {
                lines.Add((number, offset, line.ToString()));
            }

            offset = end + 1;
        }

        return lines;
    }
}
