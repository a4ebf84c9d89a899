using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;
using static ExpensiveOptBench.Workbench.Serving.ProblemServer;

namespace ExpensiveOptBench.Workbench.Serving;

/// <summary>Points as JSON objects, with each variable's value under its name and never an index.</summary>
internal sealed class NamedValues(Space space, ProblemEntry entry)
{
    private const int MostNamed = 8;

    private readonly Dictionary<string, int> places = space.Variables.Index().ToDictionary(v => v.Item.Name, v => v.Index);

    /// <summary>Constants and inactive variables may be left out.</summary>
    /// <exception cref="InputException">It is no point within the bounds.</exception>
    public Point Read(JsonElement point)
    {
        if (point.ValueKind != JsonValueKind.Object)
        {
            throw new InputException("The \"point\" must be an object with a value for each variable, by name.");
        }

        var (x, isGiven) = (space.Start.ToArray(), new bool[space.Dimension]);
        foreach (var member in point.EnumerateObject())
        {
            if (!places.TryGetValue(member.Name, out var j))
            {
                throw new InputException(
                    $"There is no variable \"{member.Name}\".{Diagnostics.Suggest(member.Name, places.Keys)} "
                    + $"The variables are {Some([.. places.Keys])}.");
            }

            x[j] = isGiven[j]
                ? throw new InputException($"\"{member.Name}\" is given twice. Keep one.")
                : Locate(j, member.Value);
            isGiven[j] = true;
        }

        bool IsMissing(Variable variable, int j) => !isGiven[j] && !variable.IsConstant && space.IsActive(j, x);
        if (space.Variables.Where(IsMissing).Select(variable => variable.Name).ToList() is [_, ..] missing)
        {
            throw new InputException($"The point lacks {Some(missing)}. Give a value for each variable.");
        }

        return space.Canonical(Point.Of(x));
    }

    private static string Some(List<string> names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");

    private double Locate(int j, JsonElement value)
    {
        var (variable, described) = (space.Variables[j], entry.Variables[j]);
        var found = described.Choices is null
            ? (value.ValueKind == JsonValueKind.Number ? variable.Find(value.GetDouble()) : null)
            : (described.Coordinate(value) is >= 0 and var index ? index : null);
        return found ?? throw new InputException($"\"{variable.Name}\" is {value.GetRawText()}, but must be {Requirement(j)}.");
    }

    // Choices are written as JSON, since the text "1" is not the number 1.
    private string Requirement(int j) => entry.Variables[j].Choices is { } choices
        ? "one of " + Some([.. choices.Select((_, x) => JsonSerializer.Serialize(entry.Variables[j].Setting(x), Spelling))])
        : space.Variables[j].Requirement;
}
