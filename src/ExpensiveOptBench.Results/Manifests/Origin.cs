using System.Globalization;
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

    /// <summary>Its value of each key of <c>vary</c>, in the order of the label; null if nothing was varied.</summary>
    public IReadOnlyDictionary<string, JsonElement>? Varied { get; init; }

    /// <summary>A varied value as labels have it, however its numbers are spelt and its keys are ordered.</summary>
    public static string Text(JsonElement value) => value.ValueKind == JsonValueKind.String ? value.GetString()! : Json(value);

    private static string Json(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number when value.TryGetUInt64(out var whole) => whole.ToString(CultureInfo.InvariantCulture),
        JsonValueKind.Number => value.GetDouble().ToString(CultureInfo.InvariantCulture),
        JsonValueKind.Array => $"[{string.Join(',', value.EnumerateArray().Select(Json))}]",
        JsonValueKind.Object => "{" + string.Join(',', value.EnumerateObject().OrderBy(one => one.Name, StringComparer.Ordinal)
            .Select(member => $"{member.Name}:{Json(member.Value)}")) + "}",
        _ => JsonSerializer.Serialize(value, Compact),
    };
}
