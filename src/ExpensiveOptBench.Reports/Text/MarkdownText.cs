using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>A document as GitHub-flavoured Markdown.</summary>
internal static partial class MarkdownText
{
    public static string Render(Document document)
    {
        List<string> lines = [$"# {Escape(document.Title)}", "", Escape(document.Subtitle) + "."];
        foreach (var table in document.Tables.SelectMany(table => table.Parts(TextTable.ScreenWidth)))
        {
            lines.AddRange(["", $"## {Escape(table.Title)}", "", Escape(table.FullCaption), ""]);
            lines.Add(Row(table.Columns.Select(column => Escape(column.Heading))));
            lines.Add(Row(table.Columns.Select(column => column.Numeric ? "---:" : ":---")));
            lines.AddRange(table.Rows.Select(row => Row(row.Select(Escape))));
        }

        if (document.Notes.Count > 0)
        {
            lines.AddRange(["", "## Notes", ""]);
            lines.AddRange(document.Notes.Select(note => "- " + BlockMarker().Replace(Escape(note).TrimStart(), @"\$0")));
        }

        return string.Join('\n', lines) + "\n";
    }

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    // Not every dialect honours a backslash before the characters of HTML, but all know the entities.
    private static string Escape(string text) =>
        InlineMarker().Replace(Wording.OneLine(text), @"\$0").Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    [GeneratedRegex(@"[\\`*_\[\]|~#$]|:(?=//)|(?<=www)\.")]
    private static partial Regex InlineMarker();

    [GeneratedRegex(@"^[-+]|(?<=^\d+)[.)]")]
    private static partial Regex BlockMarker();
}
