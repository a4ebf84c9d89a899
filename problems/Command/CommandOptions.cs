using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

internal sealed record CommandOptions : IValidatableObject
{
    [CommandLine]
    [Description(
        "The program and its arguments. It is started once per replication, without a shell, in the study file's folder.")]
    public required IReadOnlyList<string> Command { get; init; }

    [Description("The variables, which the program receives by name.")]
    public required IReadOnlyList<VariableOption> Variables { get; init; }

    [Description("What to do with the objective; threshold finds where its mean exceeds the target.")]
    public Goal Goal { get; init; }

    [Description("The level of the objective, for the threshold goal.")]
    public double? Target { get; init; }

    [Description(
        "The points that entrants classify, for the threshold goal. Without frozen anchors each is simulated for the reference.")]
    [Range(1, 1_000_000)]
    public int GridPoints { get; init; } = 100;

    [Description("Whether a point always gives the same result, so that nothing is simulated twice to assess it.")]
    public bool Deterministic { get; init; }

    [Description("The ways to run the program, the top one at cost 1; by default only \"high\".")]
    public IReadOnlyList<FidelityOption> Fidelities { get; init; } = [];

    [Description("The names of the other outputs to store. Those under constraints are stored anyway.")]
    public IReadOnlyList<string> Outputs { get; init; } = [];

    [Description("Limits on the means of outputs.")]
    public IReadOnlyList<ConstraintOption> Constraints { get; init; } = [];

    [Description("Constraints on weighted sums of the variables.")]
    public IReadOnlyList<LinearConstraintOption> LinearConstraints { get; init; } = [];

    [DataFile]
    [Description("Files that the program reads, so that a change to them is noticed.")]
    public IReadOnlyList<string> Files { get; init; } = [];

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Goal == Goal.Threshold != Target.HasValue)
        {
            yield return new(
                "\"target\" and \"goal\": \"threshold\" go together. Give both or neither.",
                [nameof(Target), nameof(Goal)]);
        }

        if (Fidelities.Count > 0 && Fidelities.Max(fidelity => fidelity.Cost) != 1)
        {
            yield return new(
                "no fidelity has cost 1. Give the top one cost 1, and the others their share of that.",
                [nameof(Fidelities)]);
        }
    }
}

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

internal sealed record FidelityOption
{
    [Description("What the program receives as \"fidelity\".")]
    public required string Name { get; init; }

    [Description("The budget that one replication takes.")]
    [Range(1e-9, 1)]
    public required decimal Cost { get; init; }

    [Description("Whether this fidelity has no noise.")]
    public bool Deterministic { get; init; }
}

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
