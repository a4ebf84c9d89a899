using System.Globalization;
using System.Xml.Linq;
using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Html;
using static ExpensiveOptBench.Reports.Competitions.SiteWording;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Competitions;

/// <summary>A competition's page. It has no script, and is built as a tree of elements, so no name can pass for markup.</summary>
internal sealed class SitePage(Standings standings)
{
    private const int MostProblemColumns = 6;
    private const int HashShown = 12;

    public string Render()
    {
        XElement[] sections =
        [
            .. Boards(standings).Select((board, n) =>
                Section(n == 0 ? "standings" : "public", board.Title, Element("p", "lead", board.Caption), Board(board.Lines))),
            Section("teams", "Teams", Teams(), Retries(standings).Select(retry => Element("p", null, retry))),
            Section("rules", "Rules", Rules()),
            Section("commitment", "Commitment", Commitment()),
        ];
        var links = sections.Select(section =>
            Element("a", null, section.Element("h2")!.Value).With(("href", $"#{section.Attribute("id")!.Value}")));
        return HtmlReport.Fill("site.html", new()
        {
            ["title"] = new XText(Lettering.Safe(standings.Name)).ToString(),
            ["state"] = new XText(State(standings)).ToString(),
            ["links"] = Markup(links),
            ["sections"] = Markup(sections),
        });
    }

    private static string Markup(IEnumerable<XElement> elements) =>
        string.Join('\n', elements.Select(element => element.ToString(SaveOptions.DisableFormatting)));

    // The empty text keeps an element without content from closing itself, which HTML does not allow.
    private static XElement Element(string name, string? role, params object?[] content) =>
        new XElement(name, "", content.Select(one => one is string text ? Lettering.Safe(text) : one)).With(("class", role));

    private static XElement Section(string id, string title, params object?[] content) =>
        Element("section", null, Element("h2", null, title), content).With(("id", id));

    private static XElement Table(
        IEnumerable<(string Heading, string? Role)> columns, IEnumerable<IEnumerable<object?>> rows) => Element(
        "div",
        "scroll",
        Element(
            "table",
            null,
            Element("thead", null, Element("tr", null, columns.Select(column => Element("th", column.Role, column.Heading)))),
            Element("tbody", null, rows.Select(row =>
                Element("tr", null, row.Zip(columns, (cell, column) => Element("td", column.Role, cell)))))));

    private static XElement? Small(string? text) => text is null ? null : Element("small", null, text);

    private static XElement Bar(BoardLine line, double most)
    {
        string Share(double score) => (100 * score / most).ToString("0.#", CultureInfo.InvariantCulture) + "%";
        var (low, high) = (line.Low ?? line.Score, line.High ?? line.Score);
        return Element(
            "div",
            line.Submission is null ? "track baseline" : "track",
            Element("span", "interval").With(("style", $"left:{Share(low)};width:{Share(high - low)}")),
            Element("span", "mean").With(("style", $"left:{Share(line.Score)}"))).With(("aria-hidden", "true"));
    }

    private static XElement Card(TeamHistory team, int place) => Element(
        "div",
        "card",
        Element("h3", null, Element("bdi", null, team.Name)),
        Table(
            [("No.", "numeric"), ("Time (UTC)", null), ("Public score", null), ("Hash", null)],
            team.History.Reverse().Select(line => new object?[]
            {
                Number(line.Number),
                Time(line.Time),
                line.Score is null ? line.Status : new[]
                {
                    Element("b", null, Score(line.Score)),
                    Small(Failures(line.FailedRuns) ?? (line.Low is null ? null : Interval(line.Low, line.High))),
                },
                line.Hash is null ? null : Element("code", null, string.Concat(line.Hash.Take(HashShown))),
            }))).With(("id", $"team-{place + 1}"));

    private XElement Board(IReadOnlyList<BoardLine> lines)
    {
        if (lines.Count == 0)
        {
            return Element("p", "card", "No one is ranked yet.");
        }

        var most = Math.Max(100, Math.Ceiling(lines.Max(line => line.High ?? line.Score)));
        string[] problems = lines[0].Problems is { Count: > 1 and <= MostProblemColumns } scores ? [.. scores.Keys] : [];
        return Element("div", "card", Table(
            [
                ("Rank", "numeric"), ("Entrant", "name"), ("Score", "numeric score"), ("95% interval", "numeric"),
                ($"From 0 to {Number(most)}", "chart"), .. problems.Select(problem => (problem, (string?)"numeric detail")),
            ],
            lines.Select(line => (object?[])
            [
                Rank(line), new[] { Name(line), Small(Remark(line)) }, Score(line.Score), Interval(line.Low, line.High),
                Bar(line, most), .. problems.Select(problem => Score(line.Problems![problem])),
            ])));
    }

    private XElement Name(BoardLine line)
    {
        var name = Element("bdi", null, line.Name);
        var place = standings.Teams.TakeWhile(team => team.Name != line.Name).Count();
        return line.Submission is null ? name : Element("a", null, name).With(("href", $"#team-{place + 1}"));
    }

    private XElement Teams() => standings.Teams.Count == 0
        ? Element("p", "card", "No team has entered yet.")
        : Element("div", "cards", standings.Teams.Select(Card));

    private XElement Rules() => Element(
        "div",
        "card",
        Table(
            [("Problem", "name"), ("Variables", "numeric detail"), ("Budget", "numeric"), ("Fidelities", null), ("Scale", null)],
            standings.Rules.Problems.Select(problem => new object?[]
            {
                new[] { Element("bdi", null, problem.Name), Small(problem.Plugin) },
                Number(problem.Variables), Number((double)problem.Budget, 12),
                string.Join(", ", problem.Fidelities), problem.Scale,
            })),
        Element("ul", null, SiteWording.Rules(standings.Rules).Select(rule => Element("li", null, rule))));

    private XElement Commitment() => Element(
        "div",
        "card",
        Element("p", null, "This hash fixes the problems, budgets, limits, seeds and hidden instances, and tells nothing of the "
            + "last two. Compare it with the one that was announced before entries opened."),
        Element("pre", null, standings.Commitment),
        standings.Audit is not { } commands
            ? [Element("p", null, "After the close the organiser reveals the secret, and anyone can then check the results.")]
            : new[]
            {
                Element(
                    "p",
                    null,
                    Link(Site.ArchiveName),
                    " holds the secret, the practice study, every submission and all results. Save it with ",
                    Link(Site.PageName),
                    " and ",
                    Link(Site.DataName),
                    " in one folder, and give these commands there. The last runs the teams' code, in the sandbox."),
                Element("div", "commands", commands.Select(command => Element("pre", null, command))),
            });

    private static XElement Link(string file) => Element("a", null, file).With(("href", file), ("download", ""));
}
