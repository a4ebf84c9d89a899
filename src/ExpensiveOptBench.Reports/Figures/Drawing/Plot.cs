using System.Xml.Linq;

namespace ExpensiveOptBench.Reports.Figures.Drawing;

/// <summary>The area between two axes. It takes marks in the axes' units, and leaves out points that are not finite.</summary>
internal sealed class Plot(Axis across, Axis up, double width, double height)
{
    private const double UsualWidth = 460;
    private const double RowHeight = 22;

    private readonly List<XElement> bands = [];
    private readonly List<XElement> marks = [];

    public Axis Across => across;

    public Axis Up => up;

    public double Width => width;

    public double Height => height;

    public Legend Legend { get; } = new();

    /// <summary>A plot that is as tall as a legend with that many entries.</summary>
    public static Plot Plane(Axis across, Axis up, int entries) =>
        new(across, up, UsualWidth, Math.Max(320, entries * Lettering.LineHeight));

    public static Plot Rows(Axis across, IEnumerable<string> entrants, string? title = null)
    {
        var rows = Axis.Entrants(entrants);
        rows = rows with { HasGrid = true, Title = title ?? rows.Title };
        return new(across, rows, UsualWidth, Math.Max(4, rows.Ticks.Count) * RowHeight);
    }

    public double X(double value) => width * across.ShareOf(value);

    public double Y(double value) => height * (1 - up.ShareOf(value));

    /// <summary>Adds marks under a name, beneath all earlier ones, so that the leaders' stay in view.</summary>
    public void Add(string name, params object?[] content) => marks.Insert(0, Svg.Group("series", Svg.Title(name), content));

    /// <summary>A dot in a row, with whiskers if it has an interval.</summary>
    public void AddEstimate(string name, string colour, int row, double value, double? low, double? high) => Add(
        name,
        Dots(new(colour, Radius: 3.6, Opacity: 1), (value, row)),
        (low, high) is ({ } from, { } to)
            ? Dots(new(colour, MarkerShape.Bar, Radius: 5), (from, row), (to, row))
                .Prepend(Line(new(colour, 1.6), (from, row), (to, row)))
            : null);

    /// <summary>Bands lie under all marks.</summary>
    public void AddBand(string name, string colour, double opacity, IReadOnlyList<(double X, double Low, double High)> points)
    {
        var (above, below) = (points.Select(point => (point.X, point.High)), points.Select(point => (point.X, point.Low)));
        var band = Svg.Polygon(Placed(above.Concat(below.Reverse()))).With(("fill", colour), ("fill-opacity", opacity));
        bands.Add(Svg.Group("band", Svg.Title(name), band));
    }

    public XElement Line(Pen pen, params IEnumerable<(double X, double Y)> points) => Svg.Line(pen, Placed(points));

    public XElement Lines(Pen pen, IEnumerable<IEnumerable<(double X, double Y)>> lines) => Svg.Lines(pen, lines.Select(Placed));

    public IEnumerable<XElement> Dots(Marker marker, params IEnumerable<(double X, double Y)> points) =>
        Placed(points).Select(point => marker.At(point.X, point.Y));

    public XElement? Box(double left, double right, double top, double bottom, string colour) =>
        Placed([(left, top), (right, bottom)]).ToArray() is [var from, var to]
            ? Svg.Box(from.X, from.Y, to.X - from.X, to.Y - from.Y, colour)
            : null;

    public XElement Horizontal(Pen pen, double value) => Svg.Line(pen, (0, Y(value)), (width, Y(value)));

    public XElement Vertical(Pen pen, double value) => Svg.Line(pen, (X(value), 0), (X(value), height));

    public XElement Draw()
    {
        var pen = new Pen(Palette.Grid);
        var grid = Svg.Group(
            "grid",
            across.Ticks.Where(_ => across.HasGrid).Select(tick => Vertical(pen, tick.Value)),
            up.Ticks.Where(_ => up.HasGrid).Select(tick => Horizontal(pen, tick.Value)));
        var frame = Svg.Box(0, 0, width, height, "none").Stroked(new(Palette.Guide));
        return Svg.Group("plot", grid, across.HasGrid || up.HasGrid ? frame : null, bands, marks);
    }

    private IEnumerable<(double X, double Y)> Placed(IEnumerable<(double X, double Y)> points) =>
        points.Select(point => (X: X(point.X), Y: Y(point.Y))).Where(point => double.IsFinite(point.X + point.Y));
}
