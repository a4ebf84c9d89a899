using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

internal sealed record ConstraintOption
{
    [Description("A key of the program's \"outputs\".")]
    public required string Output { get; init; }

    [Description("The greatest mean allowed.")]
    public required double Limit { get; init; }

    [Description("What one unit over the limit adds to the merit that optimisers see, in the objective's units.")]
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double? Penalty { get; init; }

    [Description("How far past the limit the score reaches 0; by default a tenth of the limit.")]
    [Range(0, double.MaxValue)]
    public double? Margin { get; init; }
}

internal sealed record LinearConstraintOption : IValidatableObject
{
    [Description("What messages call it.")]
    public string? Name { get; init; }

    [Description("An object with a weight for each variable in the sum, by name.")]
    public required JsonElement Weights { get; init; }

    [Description("The least sum allowed.")]
    public double? Min { get; init; }

    [Description("The greatest sum allowed.")]
    public double? Max { get; init; }

    public LinearConstraint ToConstraint(IReadOnlyList<VariableOption> variables, int number)
    {
        var name = Name ?? $"linear constraint {number}";
        if (Weights
                .EnumerateObject()
                .Select(weight => weight.Name)
                .Except(variables.Select(variable => variable.Name))
                .FirstOrDefault() is
            { } unknown)
        {
            throw new InputException($"Constraint \"{name}\" weighs \"{unknown}\", which is not a variable. Correct the name.");
        }

        var weights = variables.Select(variable =>
            Weights.TryGetProperty(variable.Name, out var weight) ? weight.GetDouble() : 0);
        return new(name, weights, Min ?? double.NegativeInfinity, Max ?? double.PositiveInfinity);
    }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Weights.ValueKind != JsonValueKind.Object
            || Weights.EnumerateObject().Any(weight => weight.Value.ValueKind != JsonValueKind.Number))
        {
            yield return new("\"weights\" must be an object of numbers, as in { \"a\": 1, \"b\": 2 }.", [nameof(Weights)]);
        }

        if (Min is null && Max is null)
        {
            yield return new("a linear constraint has no bound. Give \"min\", \"max\" or both.");
        }
    }
}
