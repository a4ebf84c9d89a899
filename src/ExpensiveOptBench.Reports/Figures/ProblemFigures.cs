using System.Xml.Linq;
using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Reports.Figures;

/// <summary>The figures of one problem, in its own units. Each is null if it would be empty.</summary>
internal sealed class ProblemFigures(ScoredProblem problem, Palette palette, bool assessed)
{
    private static readonly Marker MedianBar = new(Palette.Ink, MarkerShape.Bar, Radius: 8);

    private readonly RunRow[] runs = [.. problem.Cells.SelectMany(cell => cell.Runs, (_, run) => run.Row)];

    private readonly (string Name, double Value, Pen Pen)[] anchors =
    [
        .. Anchor("baseline", problem.Scale.Baseline, "12 4"),
        .. Anchor("best known", problem.Scale.Best, "8 3 1 3"),
    ];

    private IEnumerable<string> Entrants => problem.Cells.Select(cell => cell.Optimiser);

    public Figure? Progress()
    {
        BandedCurve[] curves = [.. problem.Cells.Select(Quartiles)];
        if (curves.All(curve => curve.Points.Count == 0))
        {
            return null;
        }

        var values = ValueAxis(curves.SelectMany(curve => curve.Values));
        var plot = Plot.Plane(BudgetAxis([]), values, curves.Length + anchors.Length);
        BandedCurve.DrawAll(curves, plot, palette);
        AddAnchors(plot, plot.Horizontal);
        return Titled("Progress", "The median and quartiles of recommendations that meet the constraints.", plot);
    }

    public Figure? FinalValues()
    {
        RunRow[] valued = [.. runs.Where(run => run.Value is not null)];
        if (valued.Length == 0)
        {
            return null;
        }

        var plot = Plot.Rows(ValueAxis(valued.Select(run => run.Value!.Value)), Entrants);
        foreach (var (row, cell) in problem.Cells.Index())
        {
            // Runs are spread over the height of their row, so that equal values do not hide each other.
            var dots = cell.Runs.SelectMany((run, k) => plot.Dots(
                new(palette.ColourOf(cell.Optimiser), ShapeOf(run.Row), Radius: 2.8),
                (run.Row.Value ?? double.NaN, row + (0.5 * (((k + 0.5) / cell.Runs.Count) - 0.5)))));
            plot.Add(cell.Optimiser, dots, plot.Dots(MedianBar, (cell.Median ?? double.NaN, row)));
        }

        foreach (var shape in valued.Select(ShapeOf).Distinct().Order())
        {
            plot.Legend.Add(new Marker(Palette.Muted, shape), MeaningOf(shape));
        }

        plot.Legend.Add(MedianBar, "median");
        AddAnchors(plot, plot.Vertical);
        return Titled("Final values", "The value of each run's last recommendation.", plot);
    }

    public Figure? Observed()
    {
        var points = runs.Where(run => run is { Value: not null, BestObserved: not null })
            .ToLookup(run => run.Optimiser, run => (X: run.Value!.Value, Y: run.BestObserved!.Value));
        if (points.Count == 0 || !assessed)
        {
            return null;
        }

        double[] values = [.. points.SelectMany(own => own).SelectMany(point => new[] { point.X, point.Y })];
        var plot = Plot.Plane(Axis.Linear("Assessed value", values), Axis.Linear("Best observed", values), points.Count);
        foreach (var own in points)
        {
            plot.Add(own.Key, plot.Dots(palette.MarkerOf(own.Key), own));
            plot.Legend.Add(palette.MarkerOf(own.Key), own.Key);
        }

        plot.Add("diagonal", Svg.Line(new(Palette.Guide), (0, plot.Height), (plot.Width, 0)));
        return Titled(
            "Best observed against assessed",
            "Off the diagonal, a run's best single observation is not what its recommendation is worth.",
            plot);
    }

    public Figure? Fidelities()
    {
        if (!runs.Any(run => run.SpentByFidelity.Any(spent => spent > 0)))
        {
            return null;
        }

        var levels = problem.Entry.Fidelities.Count;
        var plot = Plot.Rows(BudgetAxis(problem.Cells.Select(cell => SpentOnFirst(levels, cell))), Entrants);
        foreach (var (level, fidelity) in problem.Entry.Fidelities.Index())
        {
            var colour = Palette.Blue(0.55, Math.Round(0.32 + (0.5 * level / Math.Max(1, levels - 1)), 2));
            plot.Add(fidelity.Name, problem.Cells.Select((cell, row) =>
                plot.Box(SpentOnFirst(level, cell), SpentOnFirst(level + 1, cell), row - 0.3, row + 0.3, colour)));
            plot.Legend.AddSwatch(colour, fidelity.Name);
        }

        return Titled("Budget spent per fidelity", "The mean of a run, in top-fidelity replications.", plot);

        static double SpentOnFirst(int levels, Cell cell) => cell.Runs.Average(run => run.Row.SpentByFidelity.Take(levels).Sum());
    }

    private static IEnumerable<(string, double, Pen)> Anchor(string name, double? value, string dashes) =>
        value is { } known && double.IsFinite(known) ? [(name, known, new(Palette.Muted, 1, dashes))] : [];

    private static MarkerShape ShapeOf(RunRow run) =>
        run.Feasible == false ? MarkerShape.Cross : run.Status != Status.Ok ? MarkerShape.Ring : MarkerShape.Circle;

    private static string MeaningOf(MarkerShape shape) =>
        shape switch { MarkerShape.Cross => "breaks a constraint", MarkerShape.Ring => "failed run", _ => "run" };

    private Figure Titled(string subject, string caption, Plot plot) =>
        new($"{subject} on {Lettering.Short(problem.Label)}", caption, plot);

    private Axis BudgetAxis(IEnumerable<double> spent) =>
        Axis.Linear("Budget spent", [0, (double)problem.Entry.Budget, .. spent]);

    private Axis ValueAxis(IEnumerable<double> values) => Axis.Linear(
        problem.Entry.Threshold is not null ? "Share misclassified" : assessed ? "Assessed value" : "Value (not assessed)",
        values.Concat(anchors.Select(anchor => anchor.Value)));

    private void AddAnchors(Plot plot, Func<Pen, double, XElement> lineAt)
    {
        foreach (var (name, value, pen) in anchors)
        {
            plot.Add(name, lineAt(pen, value));
            plot.Legend.Add(pen, name);
        }
    }

    private BandedCurve Quartiles(Cell cell) => new(
        cell.Optimiser,
        [
            .. from point in ProgressPoint.CurveOf(cell, problem.Entry).Skip(1).Index()
               let quartiles = cell.QuartilesAt(point.Index)
               where quartiles is not null
               select (point.Item.Spent, quartiles[0], quartiles[1], quartiles[2]),
        ]);
}
