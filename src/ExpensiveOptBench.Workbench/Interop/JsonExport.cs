using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>The tables as they are stored, for those who have no reader of Parquet. pandas calls this layout "split".</summary>
internal static class JsonExport
{
    private static readonly JsonSerializerOptions Spelling = new() { Converters = { new RealNumbers() } };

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

    /// <summary>A whole number keeps its decimal point, so that readers do not take costs for counts.</summary>
    private sealed class RealNumbers : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value.ToString("R", CultureInfo.InvariantCulture) switch
            {
                _ when !double.IsFinite(value) => "null",
                var text when text.AsSpan().ContainsAny('.', 'E') => text,
                var whole => whole + ".0",
            });
    }
}
