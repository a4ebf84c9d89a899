using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>A cell of another tool's log, where a failed evaluation is written in many ways.</summary>
internal static class LoggedNumber
{
    private static readonly string[] NoValue = ["", "nan", "na", "n/a", "#n/a", "null", "none", "failed", "inf", "infinity"];

    /// <summary>Null for a cell that says that there is no value.</summary>
    public static double? Of(CsvRow row, string column) => IsMissing(row.Text(column)) ? null : row.Number(column);

    public static bool IsMissing(string text) => NoValue.Contains(text.TrimStart('+', '-').ToLowerInvariant());
}
