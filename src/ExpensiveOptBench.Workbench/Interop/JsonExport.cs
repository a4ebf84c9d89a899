using System.Text.Json;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>The tables as they are stored, for those who have no reader of Parquet. pandas calls this layout "split".</summary>
internal static class JsonExport
{
    public static void Write(string results, string folder) => Export.Into(folder, draft =>
    {
        Write(Schemas.Runs, results, draft);
        Write(Schemas.Evaluations, results, draft);
        Write(Schemas.Recommendations, results, draft);
        Write(Schemas.Iterations, results, draft);
    });

    private static void Write<TRow>(Table<TRow> table, string results, string folder)
        where TRow : Row, new()
    {
        var cells = table.Cells.ToList();
        using var file = File.Create(Path.Combine(folder, Path.ChangeExtension(table.FileName, ".json")));
        JsonSerializer.Serialize(file, new
        {
            columns = cells.Select(cell => cell.Name),
            data = table.Read(results).Select(row => cells.Select(cell => cell.Of(row))),
        }, Spelling);
    }

    // A method's own table may hold an infinite number.
    private static JsonSerializerOptions Spelling { get; } =
        new() { NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals };
}
