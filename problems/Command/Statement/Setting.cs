using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>One variable of a point, as the user's program knows it.</summary>
/// <param name="Name">The variable's name.</param>
/// <param name="Value">A number, or a choice as the user wrote it.</param>
internal readonly record struct Setting(string Name, JsonElement Value)
{
    /// <summary>An inactive variable is there too, at its start value, so that adding a condition breaks no program.</summary>
    public static Setting[] Of(IReadOnlyList<VariableOption> variables, Point point) =>
        [.. variables.Select((one, j) => new Setting(one.Name, one.ValueAt(point[j])))];

    /// <summary>Writes the members <c>point</c>, <c>seed</c> and <c>fidelity</c> of an object that has been begun.</summary>
    public static void WriteCall(Utf8JsonWriter json, IEnumerable<Setting> point, int seed, Fidelity fidelity)
    {
        json.WriteStartObject("point");
        foreach (var setting in point)
        {
            json.WritePropertyName(setting.Name);
            setting.Value.WriteTo(json);
        }

        json.WriteEndObject();
        json.WriteNumber("seed", seed);
        json.WriteString("fidelity", fidelity.Name);
    }
}
