using ExpensiveOptBench.Reports.Advising;
using ExpensiveOptBench.Reports.Data;
using ExpensiveOptBench.Reports.Figures;
using ExpensiveOptBench.Reports.Html;
using ExpensiveOptBench.Reports.Optimising;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Pooling;

namespace ExpensiveOptBench.Reports;

/// <summary>The scores and standings of a results folder, or the plan of an optimisation.</summary>
public sealed class Report
{
    private readonly ResultsFolder results;
    private readonly ScoredStudy study;
    private readonly OptimisationReport? optimisation;

    internal Report(ResultsFolder results, ReportView view)
    {
        this.results = results;
        optimisation = results.Manifest.IsOptimisation ? new(results) : null;
        study = new(results.Manifest, results.Runs(), results.Recommendations(), view);
        study.FailureCauses = FailureCause.AllOf(study, results);
    }

    /// <summary>
    /// The overall leaderboard, then one for each smaller set of problems that some optimiser entered. Empty if no problem
    /// ranks anyone.
    /// </summary>
    public IReadOnlyList<Leaderboard> Leaderboards => optimisation is null ? study.Leaderboards : [];

    /// <summary>
    /// Scores the finished runs, with any stored ones that the study was run against. Keep <paramref name="results"/> open for
    /// as long as the report is used.
    /// </summary>
    /// <exception cref="ResultsException">A table is missing or damaged.</exception>
    public static Report Of(ResultsFolder results)
    {
        ArgumentNullException.ThrowIfNull(results);
        return new(Pool.Of([results]), new());
    }

    /// <summary>The whole report, ending in a line feed.</summary>
    public string Render(ReportFormat format) => Render(format, time: null);

    /// <summary>Writes <c>report.html</c> into the results folder, and <c>leaderboard.md</c> or else <c>plan.md</c>.</summary>
    public void Save()
    {
        var text = optimisation is null ? "leaderboard.md" : "plan.md";
        AtomicFile.Write(Path.Combine(results.Path, text), Render(ReportFormat.Markdown));
        AtomicFile.Write(Path.Combine(results.Path, "report.html"), Render(ReportFormat.Html));
    }

    /// <summary>Writes each chart as SVG into a folder, which is made if need be, and returns how many.</summary>
    internal int SaveFigures(string folder)
    {
        Directory.CreateDirectory(folder);
        var figures = (optimisation?.Files() ?? FigureSet.Of(study, results)).ToList();
        figures.ForEach(figure => AtomicFile.Write(Path.Combine(folder, figure.FileName), figure.Svg));
        return figures.Count;
    }

    /// <summary>Given a time, the text formats hold the advice for it, JSON gains it, and the page opens on it.</summary>
    internal string Render(ReportFormat format, TimeBudget? time)
    {
        return optimisation?.Render(format) ?? format switch
        {
            ReportFormat.Table => TerminalText.Render(Text()),
            ReportFormat.Json => JsonReport.Render(study, time),
            ReportFormat.Csv => CsvReport.Render(study),
            ReportFormat.Markdown => MarkdownText.Render(Text()),
            ReportFormat.Latex => LatexText.Render(Text()),
            ReportFormat.Html => HtmlReport.Render(study, results, time),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };

        Document Text() => time is null ? Summary.Of(study) : Advice.Summarise(study, time);
    }
}
