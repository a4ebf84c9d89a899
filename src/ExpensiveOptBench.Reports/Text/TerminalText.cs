using Spectre.Console;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>A document as plain text. Nothing is cut or wrapped, so it reads the same in a terminal, a pipe and a log.</summary>
internal static class TerminalText
{
    private const int UnlimitedWidth = 100_000;

    public static string Render(Document document)
    {
        List<string> lines = [$"{document.Title}: {document.Subtitle}"];
        foreach (var table in document.Tables.SelectMany(table => table.Parts(TextTable.ScreenWidth)))
        {
            lines.AddRange(["", table.Title, table.Caption, .. table.Remarks]);
            lines.AddRange(Lines(table));
        }

        if (document.Notes.Count > 0)
        {
            lines.AddRange(["", "Notes", .. document.Notes.Select(note => "- " + note)]);
        }

        return string.Join('\n', lines.Select(Wording.OneLine)) + "\n";
    }

    private static IEnumerable<string> Lines(TextTable table)
    {
        var grid = new Table().Border(TableBorder.Simple);
        foreach (var column in table.Columns)
        {
            var alignment = column.Numeric ? Justify.Right : Justify.Left;
            var heading = new Spectre.Console.Text(Wording.OneLine(column.Heading));
            grid.AddColumn(new TableColumn(heading) { Alignment = alignment, Padding = new(0, 0, 1, 0) });
        }

        foreach (var row in table.Rows)
        {
            grid.AddRow(row.Select(cell => new Spectre.Console.Text(Wording.OneLine(cell))));
        }

        using var text = new StringWriter();
        NewConsole(text).Write(grid);
        return text.ToString().Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0);
    }

    private static IAnsiConsole NewConsole(TextWriter text)
    {
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = UnlimitedWidth;
        console.Profile.Capabilities.Unicode = true;
        return console;
    }
}
