using System.Text.Json.Serialization;

namespace ExpensiveOptBench.Contracts;

/// <summary>The question asked of a simulator.</summary>
public enum Goal
{
    /// <summary>Find the least expected objective.</summary>
    Minimise,

    /// <summary>Find the greatest expected objective. Optimisers see it negated.</summary>
    Maximise,

    /// <summary>Find where the expected objective exceeds <see cref="ProblemInfo.Threshold"/>.</summary>
    Threshold,
}

/// <summary>A problem's description, as plain data.</summary>
/// <param name="Space">The variables, the linear constraints and a feasible start.</param>
public sealed record ProblemInfo(Space Space)
{
    /// <summary>Minimise, unless stated.</summary>
    public Goal Goal { get; init; }

    /// <summary>The target of a <see cref="Goal.Threshold"/> problem; null for any other.</summary>
    public Threshold? Threshold { get; init; }

    /// <summary>From the top fidelity, which costs 1, down to the cheapest.</summary>
    public IReadOnlyList<Fidelity> Fidelities { get; init; } = [Fidelity.High];

    /// <summary>The names of what every fidelity measures besides the objective.</summary>
    public IReadOnlyList<string> Outputs { get; init; } = [];

    /// <summary>Limits on expected outputs. Past one, a recommendation's score falls steeply to 0.</summary>
    public IReadOnlyList<StochasticConstraint> StochasticConstraints { get; init; } = [];

    /// <summary>A linear model of the problem, for methods that couple planning with simulation.</summary>
    public PlanningModel? PlanningModel { get; init; }

    /// <summary>The budget of a run where the study names none.</summary>
    public decimal DefaultBudget { get; init; } = 100;

    /// <summary>The frozen ends of the score. Leave it null whenever options or the instance change the objective.</summary>
    public Anchors? Anchors { get; init; }

    /// <summary>The scale of its scores, where neither the study nor the report asks for another.</summary>
    public Scale ScoreScale { get; init; }

    /// <summary>
    /// The gap to the best value, in the objective's units, that already scores 100 on the log scale. If null, it is what the
    /// assessment can resolve.
    /// </summary>
    public double? Resolution { get; init; }

    /// <summary>How much simulation goes into judging, where the study does not say.</summary>
    public Assessment Assessment { get; init; } = new();

    /// <summary>The kind of problem, such as "separable", by which reports group a study's problems.</summary>
    public string? Group { get; init; }

    /// <summary>What a published test bed calls this very function and instance, so that exports line up with its runs.</summary>
    public PublishedName? PublishedAs { get; init; }
}

/// <summary>A problem's place in a published test bed.</summary>
/// <param name="Suite">The test bed, such as <c>bbob</c>.</param>
/// <param name="Function">The function's number there.</param>
/// <param name="Name">The function's name there.</param>
/// <param name="Instance">The instance's number there; null for an instance that the test bed does not have.</param>
public sealed record PublishedName(string Suite, int Function, string Name, int? Instance);

/// <summary>The expected value of an output must be at most a limit, or with <see cref="AtLeast"/> at least one.</summary>
/// <param name="Output">One of <see cref="ProblemInfo.Outputs"/>.</param>
/// <param name="Limit">The greatest mean allowed, or the least.</param>
public sealed record StochasticConstraint(string Output, double Limit)
{
    /// <summary>
    /// What one unit past the limit adds to <see cref="Observation.Merit"/>, in the objective's units. If null, exceeding the
    /// limit by a tenth adds the largest absolute objective that the run has seen.
    /// </summary>
    public double? Penalty { get; init; }

    /// <summary>How far past the limit the score reaches 0, in the output's units. If null, a tenth of the limit.</summary>
    public double? Margin { get; init; }

    /// <summary>
    /// Whether <see cref="Limit"/> is the least mean allowed. Optimisers never meet such a limit: they are given an upper one
    /// on an added output, which is the negative of this one.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsLower { get; init; }

    /// <summary>The mean of <paramref name="output"/> must be at least <paramref name="min"/>. A band takes two limits.</summary>
    public static StochasticConstraint AtLeast(string output, double min) => new(output, min) { IsLower = true };

    /// <summary>How far <paramref name="value"/> is past the limit; not above 0 if it keeps it.</summary>
    public double Excess(double value) => IsLower ? Limit - value : value - Limit;
}

/// <summary>The simulation spent, outside the budget, on judging recommendations.</summary>
public sealed record Assessment
{
    /// <summary>The number of evenly spaced shares of the budget at which to assess; 1 is the end only.</summary>
    public int Checkpoints { get; init; } = 10;

    /// <summary>Replications at each checkpoint before the end.</summary>
    public int Replications { get; init; } = 10;

    /// <summary>Replications of the final recommendation.</summary>
    public int FinalReplications { get; init; } = 100;

    /// <summary>
    /// The most replications of a final recommendation whose verdict is close. If null, eight times
    /// <see cref="FinalReplications"/>.
    /// </summary>
    public int? MostReplications { get; init; }

    /// <summary>The greatest share of a plan's replications that may fail. Above it the plan scores 0.</summary>
    public double FailedShare { get; init; } = 0.1;

    /// <summary>
    /// Fresh replications that value the study's best plan; 0 for none. If null, <see cref="FinalReplications"/> for each
    /// repeat of the study, up to 20.
    /// </summary>
    public int? BestPlanReplications { get; init; }

    /// <summary>
    /// Random feasible points simulated to estimate a missing baseline. With 0 it comes from the runs' first evaluations.
    /// </summary>
    public int BaselinePoints { get; init; } = 200;
}
