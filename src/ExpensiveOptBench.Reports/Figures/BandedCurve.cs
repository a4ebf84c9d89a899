using ExpensiveOptBench.Reports.Figures.Drawing;

namespace ExpensiveOptBench.Reports.Figures;

/// <summary>An entrant's line, with a band around it.</summary>
internal sealed record BandedCurve(string Optimiser, IReadOnlyList<(double X, double Low, double Y, double High)> Points)
{
    public IEnumerable<double> Values => Points.SelectMany(point => new[] { point.Low, point.Y, point.High });

    /// <summary>Whether a point without width has no interval, so that the band must not narrow to it.</summary>
    public bool MayLackIntervals { get; init; }

    public static void DrawAll(IReadOnlyList<BandedCurve> curves, Plot plot, Palette palette)
    {
        // The more bands there are, the paler each is, or together they would hide the lines.
        var opacity = Math.Clamp(1.2 / curves.Count, 0.05, 0.14);
        foreach (var curve in curves)
        {
            var (optimiser, points) = curve;
            var pen = palette.PenOf(optimiser);
            var line = points.Select(point => (point.X, point.Y));
            if (points is [var only])
            {
                // A band needs two points, so a lone one gets a bar.
                var bar = plot.Line(pen, (only.X, only.Low), (only.X, only.High));
                plot.Add(optimiser, bar, plot.Dots(palette.MarkerOf(optimiser), line));
                plot.Legend.Add(palette.MarkerOf(optimiser), optimiser);
            }
            else
            {
                var banded = points.Where(point => !curve.MayLackIntervals || point.Low < point.High);
                plot.AddBand(optimiser, pen.Colour, opacity, [.. banded.Select(point => (point.X, point.Low, point.High))]);
                plot.Add(optimiser, plot.Line(pen, line));
                plot.Legend.Add(pen, optimiser);
            }
        }
    }
}
