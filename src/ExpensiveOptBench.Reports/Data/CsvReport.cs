using System.Globalization;
using System.Text.Json;
using ExpensiveOptBench.Reports.Grouping;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;

namespace ExpensiveOptBench.Reports.Data;

/// <summary>The cells as CSV, under the names that they have in JSON. Each varied key gets a column of its own.</summary>
internal static class CsvReport
{
    public static string Render(ScoredStudy study)
    {
        CellRecord[] cells = [.. CellRecord.AllOf(study)];
        (string Name, Func<CellRecord, object?> Value)[] columns =
        [
            .. from property in typeof(CellRecord).GetProperties()
               where property.PropertyType != typeof(IReadOnlyDictionary<string, JsonElement>)
               select (JsonNamingPolicy.CamelCase.ConvertName(property.Name), (Func<CellRecord, object?>)property.GetValue),
            .. Varied("problemVaried", cells, cell => cell.ProblemVaried),
            .. Varied("optimiserVaried", cells, cell => cell.OptimiserVaried),
        ];
        return Render(
            [columns.Select(column => column.Name), .. cells.Select(cell => columns.Select(column => column.Value(cell)))]);
    }

    public static string Render(IEnumerable<IEnumerable<object?>> rows) =>
        string.Concat(rows.Select(row => string.Join(',', row.Select(Field)) + "\n"));

    private static IEnumerable<(string, Func<CellRecord, object?>)> Varied(
        string name, CellRecord[] cells, Func<CellRecord, IReadOnlyDictionary<string, JsonElement>?> varied) =>
        cells.SelectMany(cell => varied(cell)?.Keys ?? []).Distinct().Select(key => ($"{name}.{key}", (Func<CellRecord, object?>)(
            cell => varied(cell)?.TryGetValue(key, out var value) == true ? Level.Of(value) : null)));

    private static string Field(object? value) => value switch
    {
        string label => Quote(Defuse(Wording.OneLine(label))),
        Level level => level.Number is null ? Field(level.Text) : level.Text,
        bool flag => flag ? "true" : "false",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    // A spreadsheet runs a field that starts like a formula, quoted or not. An apostrophe makes it text.
    private static string Defuse(string label) => label.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + label : label;

    // Semicolons too, since some locales split on them.
    private static string Quote(string text) => text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
}
