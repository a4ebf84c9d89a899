using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>The question asked of a user's program, however that program is run.</summary>
internal record ProblemStatement : IValidatableObject
{
    [Description("The variables, which the program receives by name.")]
    public virtual IReadOnlyList<VariableOption> Variables { get; init; } = [];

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

    public ProblemInfo ToInfo()
    {
        var space = new Space(
            VariableOption.ToVariables(Variables),
            LinearConstraints.Select((constraint, n) => constraint.ToConstraint(Variables, n + 1)));
        return new(space)
        {
            Goal = Goal,
            Threshold = Target is { } target ? Threshold.OnGrid(space, target, GridPoints) : null,
            Fidelities =
                Fidelities.Count == 0
                    ? [Fidelity.High with { IsDeterministic = Deterministic }]
                    :
                    [
                        .. Fidelities.OrderByDescending(fidelity => fidelity.Cost)
                            .Select(fidelity => new Fidelity(fidelity.Name, fidelity.Cost)
                            {
                                IsDeterministic = fidelity.Deterministic || Deterministic,
                            }),
                    ],
            Outputs = [.. Outputs.Union(Constraints.Select(constraint => constraint.Output))],
            StochasticConstraints = [.. Constraints.SelectMany(constraint => constraint.ToLimits())],
            DefaultBudget = 50,

            // Each replication may take an hour, so judging is kept to the least that is still honest.
            Assessment = new()
            {
                Checkpoints = 1,
                Replications = 3,
                FinalReplications = 5,
                BaselinePoints = 0,
            },
        };
    }

    public virtual IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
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
