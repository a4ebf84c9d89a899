using System.Runtime.CompilerServices;
using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>One variable of a point, as the user's program knows it.</summary>
/// <param name="Name">The variable's name.</param>
/// <param name="Value">A number, or a choice as the user wrote it.</param>
/// <param name="IsActive">False where the variable's condition does not hold. Its value is then always the same.</param>
internal readonly record struct Setting(string Name, JsonElement Value, bool IsActive)
{
    // A resident program's replication takes microseconds, so the conditions are not worked out again for each.
    private static readonly ConditionalWeakTable<IReadOnlyList<VariableOption>, Space> Spaces = [];

    public static Setting[] Of(IReadOnlyList<VariableOption> variables, Point point)
    {
        var space = Spaces.GetValue(variables, all => new(VariableOption.ToVariables(all)));
        return [.. variables.Select((one, j) => new Setting(one.Name, one.ValueAt(point[j]), space.IsActive(j, point.Span)))];
    }

    /// <summary>Writes the members <c>point</c>, <c>seed</c> and <c>fidelity</c> of an object that has been begun.</summary>
    public static void WriteCall(Utf8JsonWriter json, IEnumerable<Setting> point, int seed, Fidelity fidelity)
    {
        json.WriteStartObject("point");
        foreach (var setting in point.Where(setting => setting.IsActive))
        {
            json.WritePropertyName(setting.Name);
            setting.Value.WriteTo(json);
        }

        json.WriteEndObject();
        json.WriteNumber("seed", seed);
        json.WriteString("fidelity", fidelity.Name);
    }
}
