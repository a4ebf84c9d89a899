using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Html;
using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Figures;

/// <summary>The reference contour of a threshold problem, with the contour and samples of an entrant's median run.</summary>
internal static class ThresholdFigure
{
    public static Figure? Of(string problem, ThresholdMap map, ThresholdMap.Run run)
    {
        if (run.Samples.Count == 0 && map.Reference is not { X.Count: > 0 } && run.Contour is not { X.Count: > 0 })
        {
            return null;
        }

        var plot = Plot.Plane(AxisOf(map.X), AxisOf(map.Y), map.Y.Choices?.Count ?? 0);
        AddContour("stated", run.Contour, new(Palette.Ink, 1.5));
        AddContour("reference", map.Reference, new("#aab4bf", 6));
        AddSamples($"above {Wording.Number(map.Target)}", isAbove: true, new("#d55e00", MarkerShape.Triangle));
        AddSamples("not above", isAbove: false, new("#0072b2"));
        return new($"Contour of {Lettering.Short(run.Optimiser)} on {Lettering.Short(problem)}", Caption(map, run), plot);

        void AddContour(string name, Contour? contour, Pen pen)
        {
            if (contour is { X.Count: > 0 })
            {
                plot.Add(name, plot.Lines(pen, contour.X.OfType<double>().Zip(contour.Y.OfType<double>()).Chunk(2)));
                plot.Legend.Add(pen, name);
            }
        }

        void AddSamples(string name, bool isAbove, Marker marker)
        {
            (double, double)[] points =
                [.. run.Samples.Where(sample => sample.Objective > map.Target == isAbove).Select(sample => (sample.X, sample.Y))];
            if (points.Length > 0)
            {
                plot.Add(name, plot.Dots(marker, points));
                plot.Legend.Add(marker, name);
            }
        }
    }

    private static Axis AxisOf(VariableEntry variable)
    {
        var title = Lettering.Short(variable.Name);
        return variable switch
        {
            { Choices: { } choices } => Axis.Categories(title, choices) with { HasGrid = true },
            { Scale: "log", Min: > 0 } => Axis.Logarithmic(title, variable.Min, variable.Max),
            _ => Axis.Linear(title, [variable.Min, variable.Max], whole: variable.Type == "integer"),
        };
    }

    private static string Caption(ThresholdMap map, ThresholdMap.Run run) => string.Join(
        ' ',
        run.Misclassified is { } share
            ? $"The median run misclassifies {Wording.Fixed(100 * share, 1)}%."
            : "The median run stated no region.",
        map.IsSlice ? "The contours hold the other variables at their middle level; all samples are shown." : "",
        map.Reference is null ? "Contours need a reference on a full grid, which this problem lacks." : "",
        run.Samples.Count == 0 ? "The results hold none of its samples." : "");
}
