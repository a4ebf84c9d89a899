using System.Xml.Linq;
using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Html;
using ExpensiveOptBench.Reports.Text;

namespace ExpensiveOptBench.Reports.Optimising;

/// <summary>An optimisation's page. It is built as a tree of elements, so no text can pass for markup.</summary>
internal sealed record PlanPage(
    Document Summary, List<Figure> Progress, Landscape Landscape, List<Figure> Slices, TextTable? Alternatives)
{
    private const int MostNamed = 30;

    public string Render()
    {
        (string Id, string Title, XElement?[] Cards)[] all =
        [
            ("plan", "Plan", [.. Summary.Tables.Select(PlanCard), Notes()]),
            ("progress", "Progress", [.. Progress.Select(figure => Card("card", figure.Title, figure.Caption, figure.Chart()))]),
            ("variables", "Variables", [Importance(), Movement()]),
            ("alternatives", "Alternatives", [Others()]),
        ];
        var sections = Array.FindAll(all, section => section.Cards.Any(card => card is not null));
        return HtmlReport.Fill("plan.html", new()
        {
            ["title"] = new XText(Lettering.Safe(Summary.Title)).ToString(),
            ["subtitle"] = new XText(Lettering.Safe(Summary.Subtitle)).ToString(),
            ["links"] = Lines(sections.Select(section => Element("a", null, section.Title).With(("href", $"#{section.Id}")))),
            ["sections"] = Lines(sections.Select(section => Element(
                "section",
                null,
                Element("div", "heading", Element("h2", null, section.Title)),
                Element("div", "cards", [.. section.Cards])).With(("id", section.Id)))),
        });
    }

    private static string Lines(IEnumerable<XElement> elements) =>
        string.Join('\n', elements.Select(element => element.ToString(SaveOptions.DisableFormatting)));

    // The empty text keeps the closing tag, without which HTML would not close the element.
    private static XElement Element(string name, string? role, params object?[] content) =>
        new XElement(name, "", content.Select(one => one is string text ? Lettering.Safe(text) : one)).With(("class", role));

    private static XElement Card(string role, string title, string caption, params object?[] content) =>
        Element("figure", role, Element("figcaption", null, Element("h3", null, title), Element("p", null, caption)), content);

    private static XElement Table(TextTable table)
    {
        XElement Row(string cell, IEnumerable<string> texts) => Element(
            "tr", null, texts.Zip(table.Columns, (text, column) => Element(cell, column.Numeric ? "numeric" : null, text)));
        var (head, body) = (Row("th", table.Columns.Select(column => column.Heading)), table.Rows.Select(row => Row("td", row)));
        return Element("div", "scroll", Element("table", null, Element("thead", null, head), Element("tbody", null, body)));
    }

    private static XElement PlanCard(TextTable table) => Element(
        "div",
        "card",
        Element("h3", null, table.Title),
        table.Remarks.Prepend(table.Caption).Select(sentence => Element("p", "verdict", sentence)),
        Table(table));

    private XElement? Others() => Alternatives is { } table ? Card("card wide", table.Title, table.Caption, Table(table)) : null;

    private XElement? Notes() => Summary.Notes.Count == 0 ? null : Element(
        "div",
        "card wide",
        Element("h3", null, "Notes"),
        Element("ul", null, Summary.Notes.Select(note => Element("li", null, note)))).With(("id", "notes"));

    private XElement Importance()
    {
        const string Title = "Which variables mattered";
        if (Landscape.Model is not { } model)
        {
            return Card("card wide", Title, Landscape.Account);
        }

        var bars = Landscape.Important.Select(one => Element(
            "div",
            null,
            Element("dt", null, one.Coordinate.Variable.Name),
            Element("dd", null, $"{Wording.Fixed(100 * one.Share, one.Share < 0.01 ? 1 : 0)}%"),
            Element("dd", null, Element("progress", null).With(("value", one.Share)))));
        var others = model.Coordinates.Where(one => model.Importance[one.Index] == 0)
            .ToLookup(one => one.Size > 0, one => one.Variable.Name);
        return Card(
            "card wide",
            Title,
            "Each variable's share of the objective's variation, over the ranges that the search tried. "
                + $"{Landscape.Account} Where a constraint ties variables together, one may be credited with another's effect.",
            Element("dl", null, bars),
            Named("There was no effect, or too little to tell, from", [.. others[true]]),
            Named("The search never varied", [.. others[false]]));
    }

    private static XElement? Named(string what, List<string> names) => names.Count == 0 ? null
        : Element("p", "verdict", $"{what} {(names.Count > MostNamed ? $"{names.Count} variables" : Wording.List(names))}.");

    private XElement? Movement() => Slices.Count == 0 ? null : Card(
        "card wide",
        "How the objective moves along each",
        "From the same model, with the other variables as in the plan, which the dashed line marks. The band is the range of its "
            + "refits, and the ticks are the values tried. The curves ignore constraints and limits.",
        Element("div", "slices", Slices.Select(figure => figure.Chart())));
}
