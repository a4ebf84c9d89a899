using System.Text.Json;

namespace ExpensiveOptBench.Results.Manifests;

/// <summary>A variable. A stored point holds its value, or the index of its choice if it has <see cref="Choices"/>.</summary>
/// <param name="Name">The variable's name.</param>
/// <param name="Type"><c>continuous</c>, <c>integer</c>, <c>ordinal</c> or <c>categorical</c>.</param>
/// <param name="Min">The least value.</param>
/// <param name="Max">The greatest value.</param>
/// <param name="Scale"><c>linear</c> or <c>log</c>.</param>
/// <param name="Choices">The names that <c>x</c> indexes; null for a number.</param>
/// <param name="Values">The choices as the user wrote them, unless all are text.</param>
internal sealed record VariableEntry(
    string Name,
    string Type,
    double Min,
    double Max,
    string Scale = "linear",
    IReadOnlyList<string>? Choices = null,
    IReadOnlyList<JsonElement>? Values = null)
{
    public const string Ordinal = "ordinal";

    /// <summary>The gap between its values; null unless it has steps.</summary>
    public double? Step { get; init; }

    /// <summary>The numbers of an ordinal variable, in rising order; null for any other.</summary>
    public IReadOnlyList<double>? Levels { get; init; }

    /// <summary>Its start as a <see cref="Setting"/>; null unless the variable itself states one.</summary>
    public JsonElement? Start { get; init; }

    /// <summary>For each variable that it depends on, the settings under which it is active; null if there is none.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<JsonElement>>? When { get; init; }

    /// <summary>A coordinate of a point as its user knows it: a number, a category's name, or its JSON value.</summary>
    public object Setting(double x) =>
        Values is { } values && x >= 0 && x < values.Count ? values[(int)x] : Choices?.ElementAtOrDefault((int)x) ?? (object)x;

    public JsonElement SettingAsJson(double x) => JsonSerializer.SerializeToElement(Setting(x));

    /// <summary>The inverse of <see cref="SettingAsJson"/>.</summary>
    public double Coordinate(JsonElement setting) => Choices is null
        ? setting.GetDouble()
        : Enumerable.Range(0, Choices.Count).FirstOrDefault(x => JsonElement.DeepEquals(SettingAsJson(x), setting), -1);
}
