using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Grouping;
using ExpensiveOptBench.Reports.Text;

namespace ExpensiveOptBench.Reports.Figures;

/// <summary>Scores by what was varied: lines along a scale, tiles for names, and rows for an optimiser's option.</summary>
internal static class BreakdownFigures
{
    private const int MostOwnTicks = 8;

    public static Figure Of(Breakdown breakdown, Palette palette, string scoreTitle)
    {
        var ends = breakdown.Slices.SelectMany(slice => slice.Scores).SelectMany(one => new[] { one.Low, one.Score, one.High });
        var scores = Axis.Linear(scoreTitle, ends.OfType<double>());
        var (title, caption) = (BreakdownText.Title(breakdown), BreakdownText.Caption(breakdown));
        return breakdown.Optimiser is not null ? new(title, caption, Rows(breakdown, scores))
            : breakdown.IsScale ? new($"Score against {breakdown.Key}", caption, Lines(breakdown, scores, palette))
            : new(title, "Mean scores. A gap marks problems that were not all entered.", TileCharts.Of(breakdown, scoreTitle));
    }

    private static Plot Lines(Breakdown breakdown, Axis scores, Palette palette)
    {
        Tick[] values = [.. breakdown.Slices.Select(slice => new Tick(slice.Number!.Value, Lettering.Short(slice.Value)))];
        var across = breakdown.IsLogarithmic
            ? Axis.Logarithmic(breakdown.Key, values[0].Value, values[^1].Value)
            : Axis.Linear(breakdown.Key, values.Select(tick => tick.Value));
        across = values.Length <= MostOwnTicks ? across with { Title = breakdown.Key, Ticks = values } : across;
        BandedCurve[] curves =
        [
            .. breakdown.Entrants.Select(entrant => new BandedCurve(entrant,
            [
                .. from slice in breakdown.Slices
                   let one = slice.ScoreOf(entrant)
                   where one is not null
                   select (slice.Number!.Value, one.Low ?? one.Score, one.Score, one.High ?? one.Score),
            ])
            {
                MayLackIntervals = true,
            }),
        ];
        var plot = Plot.Plane(across, scores, curves.Length);
        BandedCurve.DrawAll(curves, plot, palette);
        foreach (var (entrant, points) in curves.Where(curve => curve.Points.Count > 1))
        {
            plot.Add(entrant, plot.Dots(palette.MarkerOf(entrant), points.Select(point => (point.X, point.Y))));
        }

        return plot;
    }

    private static Plot Rows(Breakdown breakdown, Axis scores)
    {
        var plot = Plot.Rows(scores, breakdown.Slices.Select(slice => slice.Value), breakdown.Key);
        foreach (var (row, slice) in breakdown.Slices.Index())
        {
            var (_, score, low, high) = slice.Scores[0];
            plot.AddEstimate(slice.Value, Palette.Ink, row, score, low, high);
        }

        return plot;
    }
}
