using System.Globalization;
using System.Text.Json.Serialization;

namespace ExpensiveOptBench.Simulation.Surrogates;

/// <summary>A variable as a surrogate's file holds it.</summary>
internal sealed record StoredVariable(
    string Name, VariableKind Type, double Min, double Max, Scale Scale, IReadOnlyList<string> Choices)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Step { get; init; }

    /// <summary>The numbers of an ordinal variable. One of names is an integer with <see cref="Choices"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? Levels { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<StoredCondition>? When { get; init; }

    public static StoredVariable Of(Space space, int j)
    {
        var (variable, conditions) = (space.Variables[j], space.ConditionsOf(j));
        StoredCondition Store(Condition when) =>
            StoredCondition.Of(space.Variables[when.Parent].Name, space.Variables[when.Parent].Choices, when.Values);
        return new(variable.Name, variable.Kind, variable.Min, variable.Max, variable.Scale, variable.Choices)
        {
            Step = variable.Step,
            Levels = variable.Values is [] ? null : variable.Values,
            When = conditions is [] ? null : [.. conditions.Select(Store)],
        };
    }

    public Variable ToVariable() => (When ?? []).Aggregate(Domain(), (variable, when) => variable.When(when.Parent, when.Values));

    private Variable Domain() => this switch
    {
        { Step: { } step } => Variable.Stepped(Name, Min, Max, step),
        { Levels: { } levels } => Variable.Ordinal(Name, levels),
        { Type: VariableKind.Categorical } => Variable.Categorical(Name, Choices),
        { Choices.Count: > 0 } => Variable.Ordinal(Name, Choices),
        { Type: VariableKind.Integer } => Variable.Integer(Name, (long)Min, (long)Max, Scale),
        _ => Variable.Continuous(Name, Min, Max, Scale),
    };
}

/// <summary>The values of a parent under which a variable is active, as names of choices or as numbers in text.</summary>
internal sealed record StoredCondition(string Parent, IReadOnlyList<string> Values)
{
    public static StoredCondition Of(string parent, IReadOnlyList<string> choices, IEnumerable<double> coordinates) =>
        new(parent, [.. coordinates.Select(x => choices.Count > 0 ? choices[(int)x] : x.ToString(CultureInfo.InvariantCulture))]);
}
