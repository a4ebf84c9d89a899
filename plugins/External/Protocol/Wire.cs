using System.Text.Json;
using System.Text.Json.Serialization;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>The contract's data as the protocol writes it. Only what is listed here reaches a program.</summary>
internal static class Wire
{
    public static JsonSerializerOptions Json { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static object Describe(SearchTask task) => new
    {
        task.Budget,
        Variables = task.Space.Variables.Select(Describe),
        LinearConstraints = task.Space.Constraints.Select(Describe),
        task.Space.Start,
        Fidelities = task.Fidelities.Select(level => new { level.Name, level.Cost, Deterministic = level.IsDeterministic }),
        task.Outputs,
        StochasticConstraints = task.StochasticConstraints.Select(limit => new { limit.Output, limit.Limit, limit.Penalty }),
        Threshold = task.Threshold is { } threshold ? new { threshold.Target, threshold.Grid } : null,
        PlanningModel = task.PlanningModel is { } model ? Describe(model) : null,
    };

    /// <summary>What else a plug-in finds in its context.</summary>
    public static object DescribeForHost(OptimiserContext context) => new
    {
        CautiousDefault = context.HasCautiousDefault,
        Seconds = context.TimeLimit?.TotalSeconds,
        Margins = context.Task.StochasticConstraints.Select(limit => limit.Margin),
        Conditions = Enumerable.Range(0, context.Space.Dimension)
            .SelectMany(j => context.Space.ConditionsOf(j).Select(one => new { Variable = j, one.Parent, one.Values })),
    };

    public static object Describe(Request pending) =>
        new { pending.Point, Fidelity = pending.Fidelity?.Name, Replication = pending.FirstReplication };

    public static object Describe(Observation observation) => new
    {
        observation.Point,
        Fidelity = observation.Fidelity.Name,
        observation.Replication,
        observation.Failed,
        Objective = Finite(observation.Objective),
        Merit = Finite(observation.Merit),
        Outputs = observation.Outputs.Select(output => Finite(output)),
    };

    private static object Describe(Variable v) =>
        new { v.Name, Type = Word(v.Kind), v.Min, v.Max, Scale = Word(v.Scale), v.Choices };

    private static object Describe(LinearConstraint row) =>
        new { row.Name, row.Coefficients, Lower = Finite(row.Lower), Upper = Finite(row.Upper) };

    private static object Describe(PlanningModel model) => new
    {
        ExtraVariables = model.ExtraVariables.Select(Describe),
        model.Costs,
        model.FixedCost,
        Constraints = model.Constraints.Select(Describe),
    };

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
