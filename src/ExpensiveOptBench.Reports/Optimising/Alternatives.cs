using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Optimising;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Optimising;

/// <summary>The evaluated points that came nearest to the plan in value, and are really other plans.</summary>
internal sealed class Alternatives(SearchRecord search, double[] plan)
{
    private const int Shown = 5;
    private const int ChangesShown = 6;

    // The share of its range by which a continuous variable must differ. Any change of a discrete one counts.
    private const double LeastChange = 0.05;

    private readonly ProblemEntry problem = search.Problem;

    public List<ObservedPoint> Points()
    {
        List<ObservedPoint> found = [];
        var ranked = search.Points().Where(point => point.KeepsLimits).OrderBy(point => problem.Sign * point.Mean);
        foreach (var point in ranked.TakeWhile(_ => found.Count < Shown))
        {
            if (found.Select(other => other.X).Append(plan).All(other => Changes(other, point.X).Any(IsReal)))
            {
                found.Add(point);
            }
        }

        return found;
    }

    /// <summary>Null if there are none.</summary>
    public TextTable? Table(Landscape landscape)
    {
        var model = landscape.Level == 0 ? landscape.Model : null;
        var own = search.Points().Find(point => point.X.SequenceEqual(plan)) ?? new(plan, null, 0, KeepsLimits: true);
        var isNoisy = !problem.Fidelities[0].Deterministic;
        return Points() is not [_, ..] points ? null : TextTable.Of(
            "Nearest alternatives",
            "The best other plans that the search evaluated"
            + (problem.History is null ? "" : " or was given")
            + (problem.Constraints.Count > 0 ? " and saw keep the limits." : ".")
            + (isNoisy ? " They were chosen by these noisy values, which flatter them, and had no fresh replications." : ""),
            [own, .. points],
            [
                (new("Observed"), point => point.Mean is { } mean ? Resolving(mean, 0) : null),
                (new("Model"), point => isNoisy && model is not null ? Resolving(model.Predict(point.X), 0) : null),
                .. problem.Constraints.Select(limit => limit.Output).Distinct().Select(OutputColumn),
                (new("Replications"), point => isNoisy ? $"{point.Replications}" : null),
                (new("Changes from the plan", Numeric: false), point => point == own ? "(the plan)" : Describe(point.X)),
            ]);
    }

    private (Column, Func<ObservedPoint, string?>) OutputColumn(string name) =>
        (new(name), point => point.Mean is null ? null : Resolving(point.Outputs[problem.IndexOfOutput(name)], 0));

    private bool IsReal((int Variable, double Size) change) =>
        change.Size >= LeastChange || problem.Variables[change.Variable] is not { Type: "continuous", Step: null };

    // A change of category, or of whether a variable applies, is as large as any.
    private IEnumerable<(int Variable, double Size)> Changes(double[] one, double[] other) =>
        from j in Enumerable.Range(0, one.Length)
        let variable = problem.Variables[j]
        let wasActive = problem.IsActive(j, one)
        where problem.IsActive(j, other) && (one[j] != other[j] || !wasActive)
        select (j, !wasActive || variable.Type == "categorical" ? 1
            : variable.Scale == "log"
                ? Math.Abs(PortableMath.Log(one[j] / other[j]) / PortableMath.Log(variable.Max / variable.Min))
            : Math.Abs(((one[j] / 2) - (other[j] / 2)) / ((variable.Max / 2) - (variable.Min / 2))));

    private string Describe(double[] x)
    {
        var (before, after) = (PlanSummary.Settings(problem, plan), PlanSummary.Settings(problem, x));
        var changed = Changes(plan, x).OrderByDescending(change => change.Size).Select(change => change.Variable).ToList();
        var named = changed.Take(ChangesShown).Order()
            .Select(j => $"{problem.Variables[j].Name} {(before[j] is null ? "" : $"{before[j]} ")}→ {after[j]}");
        return string.Join(", ", named) + (changed.Count > ChangesShown ? $" and {changed.Count - ChangesShown} more" : "");
    }
}
