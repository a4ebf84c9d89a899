using System.Xml.Linq;
using ExpensiveOptBench.Reports.Html;
using ExpensiveOptBench.Reports.Text;
using static ExpensiveOptBench.Reports.Figures.Drawing.Lettering;

namespace ExpensiveOptBench.Reports.Optimising;

/// <summary>An optimisation's page. It is built as a tree of elements, so no text can pass for markup.</summary>
internal static class PlanPage
{
    public static string Render(Document summary)
    {
        XElement[] sections = [Section("plan", "Plan", [.. summary.Tables.Select(table => Card(table)), Notes(summary.Notes)])];
        return HtmlReport.Fill("plan.html", new()
        {
            ["title"] = new XText(Safe(summary.Title)).ToString(),
            ["subtitle"] = new XText(Safe(summary.Subtitle)).ToString(),
            ["sections"] = string.Join('\n', sections.Select(section => section.ToString(SaveOptions.DisableFormatting))),
        });
    }

    // The empty text keeps the closing tag, without which HTML would not close the element.
    private static XElement Element(string name, string? role, params object?[] content) => new(
        name, role is null ? null : new XAttribute("class", role), "",
        content.Select(one => one is string text ? Safe(text) : one));

    private static XElement Section(string id, string title, IEnumerable<XElement?> cards) => Element(
        "section", null, new XAttribute("id", id),
        Element("div", "heading", Element("h2", null, title)), Element("div", "cards", cards));

    private static XElement? Notes(IReadOnlyList<string> notes) => notes.Count == 0 ? null : Element(
        "div", "card wide", new XAttribute("id", "notes"), Element("h3", null, "Notes"),
        Element("ul", null, notes.Select(note => Element("li", null, note))));

    private static XElement Card(TextTable table)
    {
        XElement Row(string cell, IEnumerable<string> texts) => Element(
            "tr", null, texts.Zip(table.Columns, (text, column) => Element(cell, column.Numeric ? "numeric" : null, text)));
        var (head, body) = (Row("th", table.Columns.Select(column => column.Heading)), table.Rows.Select(row => Row("td", row)));
        return Element(
            "figure",
            "card",
            Element("figcaption", null, Element("h3", null, table.Title), Element("p", null, table.FullCaption)),
            Element("div", "scroll", Element("table", null, Element("thead", null, head), Element("tbody", null, body))));
    }
}
