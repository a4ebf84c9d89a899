using System.Xml.Linq;

namespace ExpensiveOptBench.Reports.Figures.Drawing;

/// <summary>A column of samples, each with its meaning.</summary>
internal sealed class Legend
{
    private const double SampleWidth = 26;
    private const double Indent = SampleWidth + 6;

    private readonly List<(XElement? Sample, string Text)> entries = [];

    public double Width => entries.Select(entry => IndentOf(entry.Sample) + Lettering.Width(entry.Text)).DefaultIfEmpty().Max();

    public double Height => entries.Count * Lettering.LineHeight;

    public void AddHeading(string text) => AddEntry(null, text);

    public void Add(Pen pen, string text) => AddEntry(Svg.Line(pen, (0, 0), (SampleWidth, 0)), text);

    public void Add(Marker marker, string text) => AddEntry(marker.At(SampleWidth / 2, 0), text);

    public void AddSwatch(string colour, string text) => AddEntry(Svg.Box(0, -6, SampleWidth, 12, colour), text);

    public XElement Draw() => Svg.Group("legend", entries.Select((entry, row) =>
        Svg.Group("entry", entry.Sample, Svg.Text(IndentOf(entry.Sample), 0, entry.Text))
            .Moved(0, (row + 0.5) * Lettering.LineHeight)));

    private static double IndentOf(XElement? sample) => sample is null ? 0 : Indent;

    private void AddEntry(XElement? sample, string text) => entries.Add((sample, Lettering.Short(text)));
}
