namespace ExpensiveOptBench.Reports;

/// <summary>The forms that a report can take.</summary>
public enum ReportFormat
{
    /// <summary>Plain text for a terminal.</summary>
    Table,

    /// <summary>Everything that was computed, for scripts.</summary>
    Json,

    /// <summary>One row per problem and optimiser.</summary>
    Csv,

    /// <summary>The terminal's tables and notes, as in <c>leaderboard.md</c>.</summary>
    Markdown,

    /// <summary>The tables, for a paper.</summary>
    Latex,

    /// <summary>One page with charts that opens offline, as in <c>report.html</c>.</summary>
    Html,
}
