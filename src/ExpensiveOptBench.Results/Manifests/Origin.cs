using System.Text.Encodings.Web;
using System.Text.Json;

namespace ExpensiveOptBench.Results.Manifests;

/// <summary>How an entry came into a study, by which reports group it.</summary>
/// <param name="Family">The label before anything was varied, which the entries of one <c>vary</c> share.</param>
internal sealed record Origin(string Family)
{
    private static readonly JsonSerializerOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The suite's id and version, as in <c>care 1.0</c>; null if it comes from none.</summary>
    public string? Suite { get; init; }

    /// <summary>Its value of each key of <c>vary</c>, in the order written; null if nothing was varied.</summary>
    public IReadOnlyDictionary<string, JsonElement>? Varied { get; init; }

    /// <summary>A varied value as labels have it.</summary>
    public static string Text(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString()! : JsonSerializer.Serialize(value, Compact);
}
