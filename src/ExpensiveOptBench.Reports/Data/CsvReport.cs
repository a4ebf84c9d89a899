using System.Globalization;
using System.Text.Json;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;

namespace ExpensiveOptBench.Reports.Data;

/// <summary>The cells as CSV, under the names that they have in JSON.</summary>
internal static class CsvReport
{
    public static string Render(ScoredStudy study)
    {
        var columns = typeof(CellRecord).GetProperties();
        return Render(
        [
            columns.Select(column => JsonNamingPolicy.CamelCase.ConvertName(column.Name)),
            .. CellRecord.AllOf(study).Select(cell => columns.Select(column => column.GetValue(cell))),
        ]);
    }

    public static string Render(IEnumerable<IEnumerable<object?>> rows) =>
        string.Concat(rows.Select(row => string.Join(',', row.Select(Field)) + "\n"));

    private static string Field(object? value) => value switch
    {
        string label => Quote(Defuse(Wording.OneLine(label))),
        bool flag => flag ? "true" : "false",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    // A spreadsheet runs a field that starts like a formula, quoted or not. An apostrophe makes it text.
    private static string Defuse(string label) => label.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + label : label;

    // Semicolons too, since some locales split on them.
    private static string Quote(string text) => text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
}
