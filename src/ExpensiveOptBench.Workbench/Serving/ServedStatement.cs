using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Workbench.Serving;

/// <summary>A problem in the keys with which a study file states that of a program.</summary>
internal static class ServedStatement
{
    public static object Of(ProblemInfo info, ProblemEntry entry) => new
    {
        Variables = entry.Variables.Zip(info.Space.Start, Describe),
        entry.Goal,
        info.Threshold?.Target,
        GridPoints = info.Threshold?.Grid.Count,
        entry.Fidelities,
        info.Outputs,
        Constraints = info.StochasticConstraints.Select(Describe),
        LinearConstraints = info.Space.Constraints.Select(row => Describe(row, info.Space)),
    };

    private static object Describe(VariableEntry variable, double start)
    {
        var choices = variable.Choices?.Select((_, index) => variable.Setting(index)) ?? variable.Levels?.Cast<object>();
        return new
        {
            variable.Name,
            variable.Type,
            Min = choices is null ? variable.Min : (double?)null,
            Max = choices is null ? variable.Max : (double?)null,
            Scale = choices is null ? variable.Scale : null,
            variable.Step,
            Choices = choices,
            Start = variable.SettingAsJson(start),
            variable.When,
        };
    }

    private static object Describe(StochasticConstraint limit) => new
    {
        limit.Output,
        Limit = limit.IsLower ? (double?)null : limit.Limit,
        Min = limit.IsLower ? limit.Limit : (double?)null,
        limit.Penalty,
        limit.Margin,
    };

    private static object Describe(LinearConstraint row, Space space) => new
    {
        row.Name,
        Weights = space.Variables.Zip(row.Coefficients, (variable, weight) => (variable.Name, weight))
            .Where(term => term.weight != 0)
            .ToDictionary(),
        Min = double.IsFinite(row.Lower) ? row.Lower : (double?)null,
        Max = double.IsFinite(row.Upper) ? row.Upper : (double?)null,
    };
}
