using System.Xml.Linq;

namespace ExpensiveOptBench.Reports.Figures.Drawing;

internal enum MarkerShape
{
    Circle,
    Triangle,
    Diamond,
    Ring,
    Cross,
    Bar,
}

/// <summary>The symbol for a point.</summary>
internal sealed record Marker(string Colour, MarkerShape Shape = MarkerShape.Circle, double Radius = 3.2, double Opacity = 0.75)
{
    public XElement At(double x, double y)
    {
        var (r, tip, pen) = (Radius, 1.3 * Radius, new Pen(Colour, 1.6));
        return Shape switch
        {
            MarkerShape.Triangle => Filled(Svg.Polygon([(x, y - tip), (x + tip, y + r), (x - tip, y + r)])),
            MarkerShape.Diamond => Filled(Svg.Polygon([(x, y - tip), (x + tip, y), (x, y + tip), (x - tip, y)])),
            MarkerShape.Ring => Svg.Circle(x, y, r).Stroked(pen),
            MarkerShape.Cross => Svg.Lines(pen, [(x - r, y - r), (x + r, y + r)], [(x - r, y + r), (x + r, y - r)]),
            MarkerShape.Bar => Svg.Line(pen, (x, y - r), (x, y + r)),
            _ => Filled(Svg.Circle(x, y, r)),
        };
    }

    private XElement Filled(XElement shape) => shape.With(("fill", Colour), ("fill-opacity", Opacity));
}
