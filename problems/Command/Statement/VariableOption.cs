using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

internal enum VariableType
{
    Continuous,
    Integer,
    Categorical,
    Ordinal,
}

internal sealed record VariableOption : IValidatableObject
{
    [Description("The key under which the program receives it.")]
    public required string Name { get; init; }

    [Description("The kind of values that it takes. An ordinal variable has choices in order.")]
    public VariableType Type { get; init; }

    [Description("The least value of a number.")]
    public double? Min { get; init; }

    [Description("The greatest value of a number. Equal bounds make a constant.")]
    public double? Max { get; init; }

    [Description("The gap between the values of a number, counted from min.")]
    public double? Step { get; init; }

    [Description("With log, equal ratios matter equally.")]
    public Scale Scale { get; init; }

    [Description("The values of a categorical or ordinal variable, passed on as written.")]
    public IReadOnlyList<JsonElement> Choices { get; init; } = [];

    [Description("The value that searches begin at, such as today's setting.")]
    public JsonElement? Start { get; init; }

    [Description("Makes it exist only while other variables have these values, as in { \"rule\": [\"triage\"] }.")]
    public JsonElement? When { get; init; }

    private bool HasChoices => Type is VariableType.Categorical or VariableType.Ordinal;

    /// <summary>The variables with their starts and conditions, which may name any of the others.</summary>
    public static IEnumerable<Variable> ToVariables(IReadOnlyList<VariableOption> all) =>
        all.Select(option => option.Conditions().Aggregate(option.Unconditional(), (variable, condition) =>
        {
            var parent = all.FirstOrDefault(other => other.Name == condition.Name);
            JsonElement[] values = condition.Value.ValueKind == JsonValueKind.Array
                ? [.. condition.Value.EnumerateArray()]
                : [condition.Value];
            return variable.When(condition.Name, values.Select(value => parent?.NameOf(value) ?? value.ToString()));
        }));

    /// <summary>What the program receives where a point holds <paramref name="x"/>.</summary>
    public JsonElement ValueAt(double x) => Type switch
    {
        VariableType.Ordinal when Choices.All(IsNumber) => Choices.First(choice => choice.GetDouble() == x),
        VariableType.Ordinal or VariableType.Categorical => Choices[(int)x],
        VariableType.Integer => JsonSerializer.SerializeToElement((long)x),
        _ => JsonSerializer.SerializeToElement(x),
    };

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        try
        {
            Unconditional();
            Conditions();
            return [];
        }
        catch (InputException error)
        {
            return [new(error.Message)];
        }
    }

    private static bool IsNumber(JsonElement value) => value.ValueKind == JsonValueKind.Number;

    private Variable Unconditional() => Start is { } start ? Domain().StartingAt(NameOf(start)) : Domain();

    private JsonProperty[] Conditions() => When switch
    {
        null => [],
        { ValueKind: JsonValueKind.Object } conditions => [.. conditions.EnumerateObject()],
        _ => throw Wrong("has a \"when\" that is no object. Write it as in { \"rule\": [\"triage\"] }"),
    };

    // A value as the contract names it, which tells the choice "1" from the choice 1 where there are both.
    private string NameOf(JsonElement value) =>
        Domain().Choices.Where((_, n) => JsonElement.DeepEquals(Choices[n], value)).FirstOrDefault()
        ?? (value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText());

    private Variable Domain() => (Type, Min, Max) switch
    {
        _ when HasChoices && (Min ?? Max ?? Step) is not null => throw Wrong(
            $"is {Type.ToString().ToLowerInvariant()}, so it has \"choices\" and no \"min\", \"max\" or \"step\". Remove those"),
        (VariableType.Categorical, _, _) => Variable.OfValues(Name, Choices),
        (VariableType.Ordinal, _, _) => Variable.OrdinalOfValues(Name, Choices),
        _ when Choices.Count > 0 => throw Wrong("has \"choices\". Make its \"type\" categorical or ordinal"),
        (_, { } min, { } max) => Number(min, max),
        _ => throw Wrong("lacks a bound. Give both \"min\" and \"max\""),
    };

    private Variable Number(double min, double max) => (Type, Step) switch
    {
        (VariableType.Integer, _) when !double.IsInteger(min) || !double.IsInteger(max) =>
            throw Wrong("is an integer. Give it whole bounds"),
        (VariableType.Integer, null or 1) => Variable.Integer(Name, (long)min, (long)max, Scale),
        (_, null) => Variable.Continuous(Name, min, max, Scale),
        (VariableType.Integer, { } step) when !double.IsInteger(step) =>
            throw Wrong("is an integer. Give it a whole step, or make it continuous"),
        _ when Scale == Scale.Log =>
            throw Wrong("has both a step and a log scale. Drop one, or make it ordinal with choices such as [1, 10, 100]"),
        (_, { } step) => Variable.Stepped(Name, min, max, step),
    };

    private InputException Wrong(string fault) => new($"Variable \"{Name}\" {fault}.");
}
