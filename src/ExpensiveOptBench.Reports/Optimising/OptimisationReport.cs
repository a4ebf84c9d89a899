using ExpensiveOptBench.Reports.Figures;
using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Optimising;

namespace ExpensiveOptBench.Reports.Optimising;

/// <summary>The report on a folder whose purpose is to optimise: a plan, and no scores.</summary>
internal sealed class OptimisationReport(ResultsFolder results)
{
    private readonly Manifest study = results.Manifest;
    private readonly OptimisationResult result = new(results);
    private readonly SearchRecord search = SearchRecord.Of(results);

    private Document Summary => new PlanSummary(study, result, search).Document;

    private Landscape Landscape => field ??= new(search);

    private double[]? Plan => result.Plan?.X.ToArray() ?? search.Leader()?.X;

    public string Render(ReportFormat format) => format switch
    {
        ReportFormat.Table => TerminalText.Render(Summary),
        ReportFormat.Json => new PlanData(study, result, search).Json(Landscape),
        ReportFormat.Csv => new PlanData(study, result, search).Csv(),
        ReportFormat.Markdown => MarkdownText.Render(Summary),
        ReportFormat.Latex => LatexText.Render(Summary),
        ReportFormat.Html => new PlanPage(Summary, Progress(), Landscape, Slices(), Alternatives()).Render(),
        _ => throw new ArgumentOutOfRangeException(nameof(format)),
    };

    /// <summary>The page's charts as SVG files.</summary>
    public IEnumerable<(string FileName, string Svg)> Files() =>
    [
        .. Progress().Zip(["evaluations", "time"], (figure, name) => ($"progress-by-{name}.svg", figure.Render())),
        .. Slices().Select((figure, place) => ($"{FigureSet.Numbered("along", place, figure.Title)}.svg", figure.Render())),
    ];

    private List<Figure> Progress() => new PlanFigures(result, search).Progress();

    private List<Figure> Slices() => Plan is { } plan ? PlanFigures.Slices(Landscape, plan) : [];

    private TextTable? Alternatives() => Plan is { } plan ? new Alternatives(search, plan).Table(Landscape) : null;
}
