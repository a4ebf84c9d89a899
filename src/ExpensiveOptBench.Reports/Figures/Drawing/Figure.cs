using System.Xml.Linq;

namespace ExpensiveOptBench.Reports.Figures.Drawing;

/// <summary>A plot under its title and caption, with its legend to the right. It grows to hold all its text.</summary>
internal sealed record Figure(string Title, string Caption, Plot Plot)
{
    private const double Margin = 12;
    private const double LeastWidth = 420;
    private const double TitleSize = 15;
    private const double TitleHeight = 21;

    // Bold letters are about an eighth wider.
    private const double TitleScale = 1.125 * TitleSize / Lettering.Size;

    public string Render()
    {
        var (labels, legend) = (new AxisLabels(Plot), Plot.Legend);
        var legendAt = Plot.Width + labels.Right + Margin;
        var width = Math.Max(LeastWidth, labels.Left + legendAt + legend.Width);
        var (title, caption) = (Lettering.Wrap(Title, width / TitleScale), Lettering.Wrap(Caption, width));
        width = Math.Max(width, Math.Max(TitleScale * Lettering.Widest(title), Lettering.Widest(caption)));

        var captionAt = Margin + (title.Count * TitleHeight);
        var plotAt = captionAt + (caption.Count * Lettering.LineHeight) + Margin + labels.Top;
        return Svg.Document(
            Title,
            width + (2 * Margin),
            plotAt + Math.Max(Plot.Height + labels.Bottom, legend.Height) + Margin,
            Svg.Group("title", Paragraph(title, Margin, TitleHeight)).With(("font-size", TitleSize), ("font-weight", "bold")),
            Svg.Group("caption", Paragraph(caption, captionAt, Lettering.LineHeight)).With(("fill", Palette.Muted)),
            Svg.Group("chart", Plot.Draw(), labels.Draw(), legend.Draw().Moved(legendAt, 0)).Moved(Margin + labels.Left, plotAt));
    }

    /// <summary>The plot and its axes alone, for a page that sets the words itself.</summary>
    public XElement Chart()
    {
        var labels = new AxisLabels(Plot);
        var top = labels.Top + Margin;
        var chart = Svg.Group("chart", Plot.Draw(), labels.Draw()).Moved(labels.Left, top);
        return Svg.Picture(Title, labels.Left + Plot.Width + labels.Right + 1, top + Plot.Height + labels.Bottom, chart)
            .With(("role", "img"));
    }

    private static IEnumerable<XElement> Paragraph(IEnumerable<string> lines, double top, double lineHeight) =>
        lines.Select((line, k) => Svg.Text(Margin, top + ((k + 0.5) * lineHeight), line));
}
