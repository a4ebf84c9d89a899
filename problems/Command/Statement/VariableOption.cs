using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

internal sealed record VariableOption : IValidatableObject
{
    [Description("The key under which the program receives it.")]
    public required string Name { get; init; }

    [Description("The kind of values that it takes.")]
    public VariableKind Type { get; init; }

    [Description("The least value of a number.")]
    public double? Min { get; init; }

    [Description("The greatest value of a number. Equal bounds make a constant.")]
    public double? Max { get; init; }

    [Description("With log, equal ratios matter equally.")]
    public Scale Scale { get; init; }

    [Description("The values of a categorical variable, passed on as written.")]
    public IReadOnlyList<JsonElement> Choices { get; init; } = [];

    public Variable ToVariable() =>
        (Type, Min, Max) switch
        {
            (VariableKind.Categorical, null, null) => Variable.OfValues(Name, Choices),
            (VariableKind.Categorical, _, _) => throw Wrong(
                "is categorical, so it has \"choices\" and no \"min\" or \"max\". Remove those"),
            _ when Choices.Count > 0 => throw Wrong("has \"choices\". Make its \"type\" categorical"),
            (VariableKind.Continuous, { } min, { } max) => Variable.Continuous(Name, min, max, Scale),
            (_, { } min, { } max) when double.IsInteger(min) && double.IsInteger(max) => Variable.Integer(
                Name,
                (long)min,
                (long)max,
                Scale),
            (_, not null, not null) => throw Wrong("is an integer. Give it whole bounds"),
            _ => throw Wrong("lacks a bound. Give both \"min\" and \"max\""),
        };

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        try
        {
            ToVariable();
            return [];
        }
        catch (InputException error)
        {
            return [new(error.Message)];
        }
    }

    private InputException Wrong(string fault) => new($"Variable \"{Name}\" {fault}.");
}
