using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Reports;

/// <summary>The scores and standings of a results folder.</summary>
public sealed class Report
{
    private readonly ResultsFolder results;

    private Report(ResultsFolder results)
    {
        this.results = results;
        Study = new(results.Manifest, results.Runs(), results.Recommendations());
    }

    /// <summary>
    /// The overall leaderboard, then one for each smaller set of problems that some optimiser entered. Empty if no problem
    /// ranks anyone.
    /// </summary>
    public IReadOnlyList<Leaderboard> Leaderboards => Study.Leaderboards;

    internal ScoredStudy Study { get; }

    /// <summary>Scores the finished runs. Keep <paramref name="results"/> open for as long as the report is used.</summary>
    /// <exception cref="ResultsException">A table is missing or damaged.</exception>
    public static Report Of(ResultsFolder results)
    {
        ArgumentNullException.ThrowIfNull(results);
        return new(results);
    }

    /// <summary>The whole report, ending in a line feed.</summary>
    public string Render(ReportFormat format) => format switch
    {
        ReportFormat.Table => TerminalText.Render(Summary.Of(Study)),
        ReportFormat.Json => JsonReport.Render(Study),
        ReportFormat.Csv => CsvReport.Render(Study),
        ReportFormat.Markdown => MarkdownText.Render(Summary.Of(Study)),
        ReportFormat.Latex => LatexText.Render(Summary.Of(Study)),
        _ => throw new ArgumentOutOfRangeException(nameof(format)),
    };

    /// <summary>Writes <c>leaderboard.md</c> into the results folder.</summary>
    public void Save() => AtomicFile.Write(Path.Combine(results.Path, "leaderboard.md"), Render(ReportFormat.Markdown));
}
