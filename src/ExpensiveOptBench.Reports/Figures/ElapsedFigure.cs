using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;

namespace ExpensiveOptBench.Reports.Figures;

/// <summary>Score against elapsed time on one problem. A colour is a method, and a kind of line a number of workers.</summary>
internal static class ElapsedFigure
{
    private static readonly (string Symbol, double Seconds)[] Units = [("d", 86_400), ("h", 3_600), ("min", 60), ("s", 1)];

    /// <summary>Null if the problem has no elapsed times.</summary>
    public static Figure? Of(ScoredStudy study, ScoredProblem problem, Palette palette, string scoreTitle)
    {
        var timed = ElapsedCurve.AllOf(study, problem);
        double[] times = [.. timed.SelectMany(one => one.Curve, (_, point) => point.Seconds).Where(seconds => seconds > 0)];
        if (times.Length == 0)
        {
            return null;
        }

        var (first, last) = (times.Min(), times.Max());
        var unit = Units.FirstOrDefault(one => one.Seconds <= Math.Sqrt(first * last), Units[^1]);
        BandedCurve[] curves =
        [
            .. timed.Select(one => new BandedCurve(one.Optimiser,
            [
                .. one.Curve.Where(point => point.Seconds > 0).Select(point =>
                    (point.Seconds / unit.Seconds, point.Score - point.Error, point.Score, point.Score + point.Error)),
            ])),
        ];
        var plot = Plot.Plane(
            Axis.Logarithmic($"Elapsed time ({unit.Symbol})", first / unit.Seconds, last / unit.Seconds),
            Axis.Linear(scoreTitle, [0, 100, .. curves.SelectMany(curve => curve.Values)]),
            curves.Length);
        BandedCurve.DrawAll(curves, plot, palette);
        return new(
            $"Score against elapsed time on {Lettering.Short(problem.Label)}",
            $"Means at each checkpoint, with one standard error either side. {ElapsedText.ClockOf(study)}",
            plot);
    }
}
