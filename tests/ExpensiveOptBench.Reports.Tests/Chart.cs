using System.Globalization;
using System.Xml.Linq;

namespace ExpensiveOptBench.Reports.Tests;

/// <summary>Reads a figure as a person would: a mark's value comes from its place between the ticks' labels.</summary>
internal sealed class Chart(string svg)
{
    private readonly XElement[] elements = [.. XDocument.Parse(svg).Descendants()];

    public string[] Texts(string role) => [.. Within(role, "text").Select(text => text.Value)];

    /// <summary>An axis's last text is its title.</summary>
    public string[] TickLabels(string axis) => Texts($"{axis}-axis")[..^1];

    public string TileText(string name) => Parts(name, "text").Single().Value;

    public IEnumerable<XElement> Parts(string name, string shape) => elements
        .Where(element => element.Name.LocalName == "title" && element.Value == name)
        .SelectMany(title => title.ElementsAfterSelf())
        .Where(part => part.Name.LocalName == shape);

    public (double X, double Y)[] Marks(string name, string shape) => [.. Parts(name, shape).SelectMany(Points)];

    public (double X, double Y)[] Values(string name, string shape) =>
        [.. Marks(name, shape).Select(mark => (X(mark.X), Y(mark.Y)))];

    public double X(double pixel) => Read("x", pixel, [.. Grid().Where(IsUpright).Select(line => line[0].X)]);

    private static bool IsUpright((double X, double Y)[] line) => line[0].X == line[1].X;

    private static double Number(string text) =>
        double.Parse(text.Replace('−', '-').Trim('%', 'M'), CultureInfo.InvariantCulture);

    private static (double X, double Y)[] Points(XElement shape)
    {
        return shape.Name.LocalName switch
        {
            "circle" => [(Get("cx"), Get("cy"))],
            "rect" => [(Get("x"), Get("y")), (Get("x") + Get("width"), Get("y") + Get("height"))],
            _ => Pairs((shape.Attribute("points") ?? shape.Attribute("d"))!.Value),
        };

        double Get(string name) => Number(shape.Attribute(name)!.Value);

        static (double, double)[] Pairs(string list) =>
            [.. list.Split(' ', ',').Select(Number).Chunk(2).Select(pair => (pair[0], pair[1]))];
    }

    private double Y(double pixel) => Read("y", pixel, [.. Grid().Where(line => !IsUpright(line)).Select(line => line[0].Y)]);

    private IEnumerable<(double X, double Y)[]> Grid() => Within("grid", "polyline").Select(Points);

    private double Read(string axis, double pixel, double[] grid)
    {
        var (first, last) = (Number(TickLabels(axis)[0]), Number(TickLabels(axis)[^1]));
        return Math.Round(first + ((last - first) * (pixel - grid[0]) / (grid[^1] - grid[0])), 1);
    }

    private IEnumerable<XElement> Within(string role, string shape) => elements
        .Single(element => element.Attribute("class")?.Value == role)
        .Descendants().Where(element => element.Name.LocalName == shape);
}
