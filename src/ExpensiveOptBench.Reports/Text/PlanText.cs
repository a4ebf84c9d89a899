using System.Globalization;
using System.Text.Json;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>A problem's best plan in words, with its variables by name.</summary>
internal static class PlanText
{
    private const int MostVariables = 100;

    /// <summary>Null if the problem has no best plan.</summary>
    public static TextTable? Table(ScoredProblem problem)
    {
        var variables = problem.Entry.Variables.Where(one => problem.BestPlan?.Point.ContainsKey(one.Name) == true).ToList();
        string[] cut = variables.Count > MostVariables ? [$"The JSON report has all {variables.Count} variables."] : [];
        return Sentences(problem) is not [var first, .. var others] ? null : TextTable.Of(
            $"Best plan for {problem.Label}",
            first,
            [.. variables.Take(MostVariables)],
            (new("Variable", Numeric: false), variable => variable.Name),
            (new("Setting"), variable => Setting(variable, problem.BestPlan))) with
        {
            Remarks = [.. others, .. cut],
        };
    }

    /// <summary>Who found it, what it is worth, and whether it keeps its limits; empty if there is none.</summary>
    public static string[] Sentences(ScoredProblem problem)
    {
        if (problem.BestPlan is not { } plan)
        {
            return [];
        }

        var interval = plan.Low < plan.High ? $" (95% interval {Value(plan.Low, problem)} to {Value(plan.High, problem)})" : "";
        var source = problem.Entry.Playoff is null ? "" : $" from {Count(plan.Replications, "fresh replication")}";
        var others = plan.Outputs.ExceptBy(plan.Limits.Select(limit => limit.Output), output => output.Key)
            .Select(output => $"{output.Key} {Resolving(output.Value, 0)}")
            .ToList();
        return
        [
            $"By {plan.Optimiser} in repeat {plan.Repeat}, with a value of {Value(plan.Value, problem)}{interval}{source}.",
            .. plan.Limits.Select(limit => $"{Word(limit.Verdict, capital: true)}: {Describe(limit)}."),
            .. others.Count == 0 ? [] : new[] { $"Outputs: {List(others)}." },
            .. plan.Failed == 0 ? [] : new[]
            {
                $"{plan.Failed} of its {plan.Failed + plan.Replications} replications failed"
                    + (plan.Cause is null ? "." : $": {Cause(plan.Cause)}"),
            },
        ];
    }

    /// <summary>As in "the mean of wait is 35.2 (95% interval 34.9 to 35.5), over the limit of 35".</summary>
    public static string Describe(LimitCheck limit)
    {
        var step = Math.Abs(limit.Mean - limit.Limit) / 10;
        var interval = limit is { Low: { } low, High: { } high } && low < high
            ? $" (95% interval {Resolving(low, step)} to {Resolving(high, step)})"
            : "";
        var side = limit.Excess <= 0 ? "within" : limit.AtLeast ? "short of" : "over";
        return $"the mean of {limit.Output} is {Resolving(limit.Mean, step)}{interval}, "
            + $"{side} the limit of {(limit.AtLeast ? "at least " : "")}{Resolving(limit.Limit, step)}";
    }

    public static string Word(Feasibility verdict, bool capital = false)
    {
        var word = JsonSerializer.SerializeToElement(verdict).GetString()!;
        return capital ? char.ToUpperInvariant(word[0]) + word[1..] : word;
    }

    public static string? Setting(VariableEntry variable, BestPlan? plan) =>
        Setting(variable, plan?.Point.GetValueOrDefault(variable.Name));

    public static string? Setting(VariableEntry variable, object? setting) => setting switch
    {
        double number when variable is not { Step: null, Levels: null } => number.ToString(CultureInfo.InvariantCulture),
        double number => Resolving(number, variable.Type == "integer" ? 1 : (variable.Max - variable.Min) / 1e4),
        JsonElement { ValueKind: not JsonValueKind.String } value => JsonSerializer.Serialize(value),
        var other => other?.ToString(),
    };
}
