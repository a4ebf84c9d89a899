using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace ExpensiveOptBench.Reports.Figures.Drawing;

/// <summary>SVG elements, in pixels. They use no style sheet, so that editors and converters to PDF read them alike.</summary>
internal static class Svg
{
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    private static readonly XmlWriterSettings Settings = new() { Indent = true, NewLineChars = "\n", OmitXmlDeclaration = true };

    public static string Document(string title, double width, double height, params object?[] content)
    {
        var text = new StringBuilder();
        using (var writer = XmlWriter.Create(text, Settings))
        {
            Picture(title, width, height, content).Save(writer);
        }

        return text.Append('\n').ToString();
    }

    public static XElement Picture(string title, double width, double height, params object?[] content)
    {
        (width, height) = (Math.Ceiling(width), Math.Ceiling(height));
        var root = Element("svg", ("width", width), ("height", height), ("viewBox", $"0 0 {Number(width)} {Number(height)}"))
            .With(("font-family", "Helvetica, Arial, sans-serif"), ("font-size", Lettering.Size), ("fill", Palette.Ink));
        root.Add(Title(title), Box(0, 0, width, height, Palette.Paper), content);
        return root;
    }

    /// <summary>Leaves out attributes whose value is null.</summary>
    public static XElement With(this XElement element, params (string Name, object? Value)[] attributes)
    {
        foreach (var (name, value) in attributes)
        {
            element.SetAttributeValue(name, value is double number ? Number(number) : value);
        }

        return element;
    }

    public static XElement Group(string role, params object?[] content) =>
        new XElement(Namespace + "g", content).With(("class", role));

    /// <summary>The name of the element that holds it, which viewers show under the pointer.</summary>
    public static XElement Title(string text) => new(Namespace + "title", Lettering.Safe(text));

    /// <summary>Text whose middle, not its baseline, lies at <paramref name="y"/>.</summary>
    public static XElement Text(double x, double y, string text, string anchor = "start") =>
        new XElement(Namespace + "text", Lettering.Safe(text))
            .With(("x", x), ("y", y + (0.35 * Lettering.Size)), ("text-anchor", anchor));

    public static XElement Moved(this XElement element, double x, double y) =>
        element.With(("transform", $"translate({Number(x)} {Number(y)})"));

    public static XElement Turned(this XElement element, double degrees, double x, double y) =>
        element.With(("transform", $"rotate({Number(degrees)} {Number(x)} {Number(y)})"));

    public static XElement Box(double x, double y, double width, double height, string fill) =>
        Element("rect", ("x", x), ("y", y), ("width", width), ("height", height), ("fill", fill));

    public static XElement Circle(double x, double y, double radius) => Element("circle", ("cx", x), ("cy", y), ("r", radius));

    public static XElement Polygon(IEnumerable<(double X, double Y)> corners) => Element("polygon", ("points", Points(corners)));

    public static XElement Line(Pen pen, params IEnumerable<(double X, double Y)> points) =>
        Element("polyline", ("points", Points(points))).Stroked(pen);

    /// <summary>Lines that need not meet, as one element.</summary>
    public static XElement Lines(Pen pen, params IEnumerable<IEnumerable<(double X, double Y)>> lines) =>
        Element("path", ("d", string.Join(' ', lines.Select(line => $"M{Points(line)}"))))
            .Stroked(pen).With(("stroke-linecap", "round"));

    public static XElement Stroked(this XElement element, Pen pen) => element.With(
        ("fill", "none"), ("stroke", pen.Colour), ("stroke-width", pen.Width), ("stroke-dasharray", pen.Dashes));

    private static XElement Element(string name, params (string Name, object? Value)[] attributes) =>
        new XElement(Namespace + name).With(attributes);

    private static string Points(IEnumerable<(double X, double Y)> points) =>
        string.Join(' ', points.Select(point => $"{Number(point.X)},{Number(point.Y)}"));

    private static string Number(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);
}
