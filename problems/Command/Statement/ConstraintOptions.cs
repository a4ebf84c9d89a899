using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

internal sealed record ConstraintOption : IValidatableObject
{
    [Description("A key of the program's \"outputs\".")]
    public required string Output { get; init; }

    [Description("The greatest mean allowed.")]
    public double? Limit { get; init; }

    [Description("The least mean allowed. With \"limit\" it makes a band.")]
    public double? Min { get; init; }

    [Description("What one unit past the limit adds to the merit that optimisers see, in the objective's units.")]
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double? Penalty { get; init; }

    [Description("How far past the limit the score reaches 0; by default a tenth of the limit.")]
    [Range(0, double.MaxValue)]
    public double? Margin { get; init; }

    public IEnumerable<StochasticConstraint> ToLimits()
    {
        StochasticConstraint?[] sides =
        [
            Min is { } min ? StochasticConstraint.AtLeast(Output, min) : null,
            Limit is { } limit ? new(Output, limit) : null,
        ];
        return sides.OfType<StochasticConstraint>().Select(side => side with { Penalty = Penalty, Margin = Margin });
    }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Min is null && Limit is null)
        {
            yield return new($"\"{Output}\" has no bound. Give \"limit\" (at most), \"min\" (at least) or both.");
        }

        if (Min > Limit)
        {
            yield return new($"the \"min\" of \"{Output}\" is above its \"limit\", so no plan can keep both. Swap them.");
        }
    }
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

        double WeightOf(VariableOption one) => Weights.TryGetProperty(one.Name, out var weight) ? weight.GetDouble() : 0;
        if (variables.FirstOrDefault(one => one.Type == VariableType.Categorical && WeightOf(one) != 0) is { } categorical)
        {
            throw new InputException(
                $"Constraint \"{name}\" weighs \"{categorical.Name}\", but a categorical variable cannot be weighed. If its "
                    + "choices are evenly spaced numbers, make it ordinal or give it a step. Otherwise have the program report "
                    + "the sum as an output, and limit that under \"constraints\".");
        }

        return new(name, variables.Select(WeightOf), Min ?? double.NegativeInfinity, Max ?? double.PositiveInfinity);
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
