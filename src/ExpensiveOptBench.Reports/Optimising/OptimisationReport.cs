using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Optimising;

namespace ExpensiveOptBench.Reports.Optimising;

/// <summary>The report on a folder whose purpose is to optimise: a plan, and no scores.</summary>
internal sealed class OptimisationReport
{
    private readonly PlanSummary summary;
    private readonly PlanData data;

    public OptimisationReport(ResultsFolder results)
    {
        var (result, search) = (new OptimisationResult(results), SearchRecord.Of(results));
        (summary, data) = (new(results.Manifest, result, search), new(results.Manifest, result, search));
    }

    public string Render(ReportFormat format) => format switch
    {
        ReportFormat.Table => TerminalText.Render(summary.Document),
        ReportFormat.Json => data.Json(),
        ReportFormat.Csv => data.Csv(),
        ReportFormat.Markdown => MarkdownText.Render(summary.Document),
        ReportFormat.Latex => LatexText.Render(summary.Document),
        ReportFormat.Html => PlanPage.Render(summary.Document),
        _ => throw new ArgumentOutOfRangeException(nameof(format)),
    };
}
