using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text.Json;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>Reads single JSON values as option types, and puts those types into words.</summary>
internal static class Scalars
{
    public static bool IsScalar(Type type) => Type.GetTypeCode(type) != TypeCode.Object;

    public static bool IsWhole(Type type) => !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.UInt64;

    /// <summary>Null if the value is not of the type.</summary>
    public static object? Read(JsonElement value, Type type) =>
        value.ValueKind switch
        {
            JsonValueKind.String when type.IsEnum => Choice(value.GetString()!, type),
            JsonValueKind.String when type == typeof(string) => value.GetString(),
            JsonValueKind.True or JsonValueKind.False when type == typeof(bool) => value.GetBoolean(),
            JsonValueKind.Number when IsWhole(type) => Whole(value, type),
            JsonValueKind.Number when type == typeof(decimal) => value.TryGetDecimal(out var exact) ? exact : null,
            JsonValueKind.Number when type == typeof(double) || type == typeof(float) => value.TryGetDouble(out var number)
            && double.IsFinite(number)
                ? Convert.ChangeType(number, type, CultureInfo.InvariantCulture)
                : null,
            _ => null,
        };

    /// <summary>What a value must be, as in "a whole number from 1 to 100".</summary>
    public static string Describe(Type type, RangeAttribute? range = null) =>
        type switch
        {
            { IsEnum: true } => $"one of {string.Join(", ", RecordShape.Choices(type))}",
            _ when type == typeof(string) => "text",
            _ when type == typeof(bool) => "true or false",
            _ when type == typeof(JsonElement) => "any JSON",
            _ when IsScalar(type) => (IsWhole(type) ? "a whole number" : "a number") + (range is null ? "" : Describe(range)),
            _ => RecordShape.ItemType(type) is null ? "an object in { }" : "a list in [ ]",
        };

    public static (double Min, double Max) Bounds(RangeAttribute range) =>
        (
            Convert.ToDouble(range.Minimum, CultureInfo.InvariantCulture),
            Convert.ToDouble(range.Maximum, CultureInfo.InvariantCulture));

    // RangeAttribute itself would round 0.4 to 0 where its bounds are written as integers.
    public static bool IsWithin(object value, RangeAttribute range)
    {
        var (number, (min, max)) = (Convert.ToDouble(value, CultureInfo.InvariantCulture), Bounds(range));
        return (range.MinimumIsExclusive ? number > min : number >= min)
            && (range.MaximumIsExclusive ? number < max : number <= max);
    }

    private static string Describe(RangeAttribute range)
    {
        var (min, max) = Bounds(range);
        var (lower, upper) = (range.MinimumIsExclusive ? "above" : "from", range.MaximumIsExclusive ? "to below" : "up to");
        return max is int.MaxValue or >= long.MaxValue
            ? FormattableString.Invariant($" {lower} {min}")
            : FormattableString.Invariant($" {lower} {min} {upper} {max}");
    }

    private static object? Choice(string text, Type type)
    {
        var plain = text.Replace("-", "").Replace("_", "");
        return Array.Find(Enum.GetNames(type), name => name.Equals(plain, StringComparison.OrdinalIgnoreCase)) is { } found
            ? Enum.Parse(type, found)
            : null;
    }

    private static object? Whole(JsonElement value, Type type)
    {
        try
        {
            return value.TryGetDecimal(out var number) && decimal.IsInteger(number)
                ? Convert.ChangeType(number, type, CultureInfo.InvariantCulture)
                : null;
        }
        catch (OverflowException)
        {
            return null;
        }
    }
}
