using System.Xml.Linq;

namespace ExpensiveOptBench.Reports.Figures.Drawing;

/// <summary>The ticks' labels and the axes' titles around a plot, and how far they reach beyond it.</summary>
internal sealed class AxisLabels(Plot plot)
{
    private const double Gap = 7;

    private static readonly double SlantedShare = Math.Sqrt(0.5);

    // Labels that would touch their neighbours are written at 45 degrees.
    private readonly bool areSlanted = plot.Across.Ticks.Zip(plot.Across.Ticks.Skip(1)).Any(pair =>
        HalfWidth(pair.First.Label) + HalfWidth(pair.Second.Label) + Gap > plot.X(pair.Second.Value) - plot.X(pair.First.Value));

    public double Left => plot.Across.Ticks
        .Select(tick => (areSlanted ? Slanted(tick.Label) : HalfWidth(tick.Label)) - plot.X(tick.Value))
        .Concat([UpTitleAt + (Lettering.LineHeight / 2), AcrossTitleOverhang])
        .Max();

    public double Right => plot.Across.Ticks
        .Select(tick => (areSlanted ? Gap : HalfWidth(tick.Label)) + plot.X(tick.Value) - plot.Width)
        .Concat([0, AcrossTitleOverhang])
        .Max();

    public double Top => Math.Max(0, HalfWidth(plot.Up.Title) - (plot.Height / 2));

    public double Bottom => Math.Max(Top, AcrossTitleAt + (Lettering.LineHeight / 2));

    private double AcrossTitleOverhang => HalfWidth(plot.Across.Title) - (plot.Width / 2);

    private double UpTitleAt => Gap + Lettering.Widest(plot.Up.Ticks.Select(tick => tick.Label)) + Lettering.LineHeight;

    private double AcrossTitleAt =>
        Gap + (areSlanted ? plot.Across.Ticks.Max(tick => Slanted(tick.Label)) : Lettering.Size) + Lettering.Size + 2;

    public IEnumerable<XElement> Draw() =>
    [
        Svg.Group(
            "x-axis",
            plot.Across.Ticks.Select(tick => Beneath(plot.X(tick.Value), tick.Label)),
            Svg.Text(plot.Width / 2, plot.Height + AcrossTitleAt, plot.Across.Title, "middle")),
        Svg.Group(
            "y-axis",
            plot.Up.Ticks.Select(tick => Svg.Text(-Gap, plot.Y(tick.Value), tick.Label, "end")),
            Svg.Text(-UpTitleAt, plot.Height / 2, plot.Up.Title, "middle").Turned(-90, -UpTitleAt, plot.Height / 2)),
    ];

    private static double HalfWidth(string text) => Lettering.Width(text) / 2;

    private static double Slanted(string text) => SlantedShare * (Lettering.Width(text) + (Lettering.Size / 2));

    private XElement Beneath(double x, string label) => areSlanted
        ? Svg.Text(x, plot.Height + Gap, label, "end").Turned(-45, x, plot.Height + Gap)
        : Svg.Text(x, plot.Height + Gap + (Lettering.Size / 2), label, "middle");
}
