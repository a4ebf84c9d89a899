using ExpensiveOptBench.Reports.Figures;
using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Modelling;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Optimising;

namespace ExpensiveOptBench.Reports.Optimising;

/// <summary>An optimisation's charts. They have no legends and are small, so that they can be read on a narrow screen.</summary>
internal sealed class PlanFigures(OptimisationResult result, SearchRecord search)
{
    private const int MostDots = 600;
    private const int MostSlices = 12;
    private const double RangeForLogarithms = 100;
    private const string Blue = "#0072b2";

    private static readonly Marker Dot = new(Blue, Radius: 2.2, Opacity: 0.4);
    private static readonly Marker Cross = new("#d55e00", MarkerShape.Cross, 2.2);
    private static readonly Pen Curve = new(Blue, 2);
    private static readonly Pen PlanPen = new("#009e73", 1.5, "6 3");
    private static readonly Pen StartPen = new(Palette.Guide, 1.5, "2 3");

    private static readonly (string Name, double Seconds)[] TimeUnits =
        [("days", 86_400), ("hours", 3_600), ("minutes", 60), ("seconds", 1)];

    private readonly ProblemEntry problem = search.Problem;

    private string ObjectiveTitle => $"Objective ({(problem.Sign > 0 ? "lower" : "higher")} is better)";

    /// <summary>Against the budget and against time; none until something has succeeded at the top fidelity.</summary>
    public List<Figure> Progress()
    {
        var (spent, seconds) = (0.0, 0.0);
        List<(double Spent, double Seconds, EvaluationRecord Evaluation)> seen = [];
        foreach (var one in search.Evaluations)
        {
            spent += (double)problem.Fidelities[one.Fidelity].Cost;
            seconds = Math.Max(seconds, one.ElapsedSeconds ?? seconds + one.OptimiserSeconds + one.ProblemSeconds);
            seen.AddRange(one is { Fidelity: 0, Error: null } ? [(spent, seconds, one)] : []);
        }

        var unit = TimeUnits.FirstOrDefault(unit => seconds >= 2 * unit.Seconds, TimeUnits[^1]);
        var cost = problem.Fidelities.Count > 1 ? "Budget spent, in top-fidelity evaluations" : "Evaluations";
        return seen.Count == 0 ? [] :
        [
            Progress("By evaluations", cost, spent, [.. seen.Select(one => (one.Spent, one.Evaluation))]),
            Progress("By time", $"Time of the search, in {unit.Name}", seconds / unit.Seconds,
                [.. seen.Select(one => (one.Seconds / unit.Seconds, one.Evaluation))]),
        ];
    }

    /// <summary>One for each variable that mattered and applies to the plan, all on one scale.</summary>
    public static List<Figure> Slices(Landscape landscape, double[] plan)
    {
        var slices = landscape.Important.Select(one => one.Coordinate).Where(along => along.IsActive(plan)).Take(MostSlices)
            .Select(along => (Along: along, Points: landscape.Model!.Slice(along, plan))).ToList();
        var ends = slices.SelectMany(slice => slice.Points).SelectMany(point => new[] { point.Low, point.High });
        var up = Axis.Linear("Model's objective", ends);
        return slices.ConvertAll(slice => new Figure(
            slice.Along.Variable.Name,
            "From a model of the search's evaluations, with the other variables as in the plan, which the dashed line marks.",
            Slice(slice.Along, slice.Points, plan[slice.Along.Index], up)));
    }

    private static Plot Slice(Coordinate along, List<SlicePoint> points, double chosen, Axis up)
    {
        var variable = along.Variable;
        var (low, high) = (Math.Min(along.Tried[0], chosen), Math.Max(along.Tried[^1], chosen));
        var title = Lettering.Short(variable.Name);
        var across = variable.Choices is { } names ? Axis.Categories(title, names)
            : along.IsLogarithmic ? Axis.Logarithmic(title, low, high)
            : Axis.Linear(title, [low, high], whole: variable.Type == "integer");
        var plot = new Plot(across, up, width: 250, height: 170);
        plot.Add("The plan", plot.Vertical(PlanPen, chosen));
        if (along.IsCategorical)
        {
            var ranges = points.Select(point => new[] { (point.X, point.Low), (point.X, point.High) });
            var dots = plot.Dots(new(Blue, Opacity: 1), points.Select(point => (point.X, point.Value)));
            plot.Add("Model", plot.Lines(Curve, ranges), dots);
            return plot;
        }

        plot.AddBand("Refits", Blue, 0.15, [.. points.Select(point => (point.X, point.Low, point.High))]);
        plot.Add("Model", plot.Line(Curve, points.Select(point => (point.X, point.Value))));
        var ticks = along.Tried.Select(value => new[] { (plot.X(value), plot.Height), (plot.X(value), plot.Height - 5) });
        plot.Add("Values tried", Svg.Lines(new(Palette.Muted, 0.6), ticks));
        return plot;
    }

    private Figure Progress(string title, string measure, double end, List<(double At, EvaluationRecord Evaluation)> seen)
    {
        var (plan, start) = (result.Plan?.Value?.Mean, result.Start?.Value?.Mean);
        double[] values = [.. seen.Select(one => one.Evaluation.Objective), .. new[] { plan, start }.OfType<double>()];
        var up = values.Min() > 0 && values.Max() > RangeForLogarithms * values.Min()
            ? Axis.Logarithmic(ObjectiveTitle, values.Min(), values.Max())
            : Axis.Linear(ObjectiveTitle, values);
        var plot = new Plot(Axis.Linear(measure, [0, end]), up, width: 360, height: 220);
        var keeping = seen.ToLookup(
            one => problem.MeetsConstraints(one.Evaluation.Outputs), one => (one.At, one.Evaluation.Objective));
        plot.Add("Best so far", plot.Line(Curve, BestSoFar(keeping[true], end)));
        plot.Add("The plan", plan is null ? null : plot.Horizontal(PlanPen, plan.Value));
        plot.Add("The start point", start is null ? null : plot.Horizontal(StartPen, start.Value));
        plot.Add("Observed", plot.Dots(Dot, ResponseModel.Thinned([.. keeping[true]], MostDots)));
        plot.Add("Past a limit", plot.Dots(Cross, ResponseModel.Thinned([.. keeping[false]], MostDots)));
        return new(
            title,
            "Each dot is one top-fidelity replication, and the solid line is the best so far."
            + (keeping.Contains(false) ? " A cross broke a limit." : "")
            + (plan is null ? "" : " The dashed line is the plan's value.")
            + (start is null ? "" : " The dotted line is the start point's."),
            plot);
    }

    private List<(double X, double Y)> BestSoFar(IEnumerable<(double At, double Value)> observed, double end)
    {
        List<(double X, double Y)> corners = [];
        foreach (var (at, value) in observed)
        {
            corners.AddRange(corners is not [.., var (_, best)] ? [(at, value)]
                : problem.Sign * value < problem.Sign * best ? [(at, best), (at, value)]
                : []);
        }

        return corners.Count == 0 ? [] : [.. corners, (end, corners[^1].Y)];
    }
}
