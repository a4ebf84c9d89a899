using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Grouping;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;

namespace ExpensiveOptBench.Reports.Figures;

/// <summary>The share of targets reached against evaluations, as stairs.</summary>
internal static class AttainmentFigure
{
    // The lines run on past the last checkpoint by this factor, to show where each ends.
    private const double RunOn = 1.15;

    public static Figure Of(ScoredStudy study, Attainment attainment, Palette palette)
    {
        double[] steps = [.. attainment.Evaluations, RunOn * attainment.Evaluations[^1]];
        var across = Axis.Logarithmic(BreakdownText.AxisTitle(attainment), steps[0], steps[^1]);
        var plot = Plot.Plane(across, Axis.Percent("Targets reached"), attainment.Curves.Count);
        foreach (var (entrant, shares) in attainment.Curves)
        {
            var stairs = shares.SelectMany((share, k) => new[] { (steps[k], share), (steps[k + 1], share) });
            plot.Add(entrant, plot.Line(palette.PenOf(entrant), stairs));
            plot.Legend.Add(palette.PenOf(entrant), entrant);
        }

        return new($"Attainment: {BreakdownText.Subject(study, attainment)}", BreakdownText.Caption(attainment), plot);
    }
}
