using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Reports;

/// <summary>The final recommendation that was assessed best on a problem, among those that meet its constraints.</summary>
/// <param name="Optimiser">Who found it.</param>
/// <param name="Repeat">In which repeat.</param>
/// <param name="Value">Its assessed value.</param>
/// <param name="ValueSe">The standard error of that.</param>
/// <param name="Point">A number or a category for each variable's name.</param>
/// <param name="Outputs">The assessed mean of each output.</param>
internal sealed record BestPlan(
    string Optimiser,
    int Repeat,
    double Value,
    double? ValueSe,
    IReadOnlyDictionary<string, object> Point,
    IReadOnlyDictionary<string, double> Outputs)
{
    /// <summary>Null if there is none, as on a threshold problem.</summary>
    public static BestPlan? Of(ScoredProblem problem)
    {
        var entry = problem.Entry;
        var best = problem.Runs
            .Where(run => run.Final is { Value: not null, Feasible: not false, X.Count: > 0 })
            .MinBy(run => entry.Sign * run.Final!.Value);
        return best is not { Final: { Value: { } value } final, Row: var row } ? null : new(
            row.Optimiser,
            row.Repeat,
            value,
            final.ValueSe,
            entry.Variables.Zip(final.X, (variable, x) => (variable.Name, Setting(variable, x))).ToDictionary(),
            entry.Outputs.Zip(final.Outputs).ToDictionary());
    }

    private static object Setting(VariableEntry variable, double x) => variable.Choices?.ElementAtOrDefault((int)x) ?? (object)x;
}
