using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>
/// The JSON Schema of what <see cref="Binder"/> reads into a record. The framework's exporter describes what the serialiser
/// reads, which knows nothing of ranges, descriptions or our spelling of enums.
/// </summary>
internal static class RecordSchema
{
    public static JsonObject Of(Type record) => Record(record, []);

    /// <summary>Turns values into a JSON array.</summary>
    public static JsonArray ArrayOf(IEnumerable<string> values) => [.. values.Select(value => (JsonNode)value)];

    private static JsonObject Record(Type type, IReadOnlyList<Type> enclosing)
    {
        var schema = new JsonObject { ["type"] = "object" };
        if (enclosing.Contains(type))
        {
            return schema;
        }

        var (shape, properties) = (new RecordShape(type), new JsonObject());
        var defaults = shape.Defaults();
        foreach (var member in shape.Members)
        {
            var property = Value(member.Type, member, [.. enclosing, type]);
            if (member.Description.Length > 0)
            {
                property.Insert(0, "description", member.Description);
            }

            if (defaults.TryGetValue(member.Key, out var value) && value.ValueKind != JsonValueKind.Object)
            {
                property["default"] = JsonSerializer.SerializeToNode(value);
            }

            properties[member.Key] = property;
        }

        (schema["properties"], schema["additionalProperties"]) = (properties, false);
        if (shape.Members.Where(member => member.IsRequired).Select(member => member.Key).ToList() is [_, ..] required)
        {
            schema["required"] = ArrayOf(required);
        }

        return schema;
    }

    private static JsonObject Value(Type type, RecordShape.Member member, IReadOnlyList<Type> enclosing) => type switch
    {
        _ when type == typeof(JsonElement) || type == typeof(SourceNode) => [],
        { IsEnum: true } => new() { ["enum"] = ArrayOf(RecordShape.Choices(type)) },
        _ when type == typeof(string) => new() { ["type"] = "string" },
        _ when type == typeof(bool) => new() { ["type"] = "boolean" },
        _ when Scalars.IsScalar(type) => Number(type, member.Attribute<RangeAttribute>()),
        _ when RecordShape.ItemType(type) is { } item =>
            new() { ["type"] = "array", ["items"] = Value(Nullable.GetUnderlyingType(item) ?? item, member, enclosing) },
        _ when RecordShape.EntryType(type) is { } entry => new()
        {
            ["type"] = "object",
            ["additionalProperties"] = Value(Nullable.GetUnderlyingType(entry) ?? entry, member, enclosing),
        },
        _ => Record(type, enclosing),
    };

    private static JsonObject Number(Type type, RangeAttribute? range)
    {
        var schema = new JsonObject { ["type"] = Scalars.IsWhole(type) ? "integer" : "number" };
        if (range is null)
        {
            return schema;
        }

        // A vast bound stands for none, and validators that work in decimals cannot read it.
        var (min, max) = Scalars.Bounds(range);
        if (min > long.MinValue)
        {
            schema[range.MinimumIsExclusive ? "exclusiveMinimum" : "minimum"] = min;
        }

        if (max < long.MaxValue)
        {
            schema[range.MaximumIsExclusive ? "exclusiveMaximum" : "maximum"] = max;
        }

        return schema;
    }
}
