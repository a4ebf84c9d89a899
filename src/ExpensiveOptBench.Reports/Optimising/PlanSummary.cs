using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Optimising;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Optimising;

/// <summary>An optimisation's result in words and tables, which the text formats and the page share.</summary>
internal sealed class PlanSummary(Manifest study, OptimisationResult result, SearchRecord search)
{
    private const int MostVariables = 100;
    private const int MostSettingsInNote = 12;

    private readonly ProblemEntry problem = study.Problems[0];

    public Document Document => new(problem.Label, Subtitle, [.. new[] { Plan(), Values() }.OfType<TextTable>()], [.. Notes()]);

    private string Subtitle
    {
        get
        {
            var cheap = search.Evaluations.Count(one => one.Fidelity > 0);
            var top = Math.Max(result.Evaluations, search.Evaluations.Count) - cheap;
            return $"{problem.Goal}d by {study.Optimisers[0].Label} in {Count(top, "evaluation")}"
                + (cheap > 0 ? $" and {Count(cheap, "cheaper one")}" : "")
                + (problem.History is { } history ? $", after {Count(history.Evaluations, "earlier one")}" : "")
                + FormattableString.Invariant($", budget {problem.Budget:G29}, {study.SeedInWords}")
                + (result.Run is null ? ", unfinished" : "");
        }
    }

    /// <summary>What the search saw of a point, as in "12.3 in 4 replications".</summary>
    public static string Observed(ObservedPoint point) => point.Mean is not { } mean
        ? "no top-fidelity value from this search"
        : $"{Resolving(mean, 0)} observed"
            + (point.Replications > 1 ? $" over {point.Replications} replications" : "")
            + (point.KeepsLimits ? "" : ", not feasible");

    /// <summary>Null if a variable does not apply at the point.</summary>
    public static string?[] Settings(ProblemEntry problem, IReadOnlyList<double> x)
    {
        var settings = problem.ByName(x);
        return [.. problem.Variables.Select(variable => PlanText.Setting(variable, settings.GetValueOrDefault(variable.Name)))];
    }

    private TextTable? Plan()
    {
        var leader = result.Plan is null ? search.Leader() : null;
        if ((result.Plan?.X ?? leader?.X) is not { } x)
        {
            return null;
        }

        string[] sentences = leader is null ? [.. new PlanVerdict(problem, result).Sentences()] :
        [
            $"{(leader.KeepsLimits ? "Objective" : "No feasible plan so far. The objective of this one")}: {Observed(leader)}.",
            .. problem.Fidelities[0].Deterministic ? [] : new[]
            {
                "It has not been valued on fresh replications, and what a search observes of its best plan is optimistic.",
            },
        ];
        var (plan, start) = (Settings(problem, x), Settings(problem, problem.Start!));
        return TextTable.Of(
            leader is not null ? "Best plan so far" : new PlanVerdict(problem, result).Title,
            sentences[0],
            [.. Enumerable.Range(0, Math.Min(problem.Variables.Count, MostVariables))],
            (new("Variable", Numeric: false), j => problem.Variables[j].Name),
            (new("Plan"), j => plan[j]),
            (new("Start"), j => start[j])) with
        {
            Remarks = sentences[1..],
        };
    }

    private TextTable? Values() => problem.Outputs.Count == 0 || result is not { Plan: { Value: not null } plan } ? null
        : TextTable.Of(
            "Outputs",
            problem.IsNoisy ? "Means over the same fresh replications." : "These have no noise.",
            problem.Outputs,
            (new("Output", Numeric: false), name => name),
            (new("Plan"), name => MeanText.Mean(plan.Outputs[name])),
            (new("95% interval"), name => MeanText.Range(plan.Outputs[name])),
            (new("Start"), name => result.Start?.Outputs.GetValueOrDefault(name) is { } mean ? MeanText.Mean(mean) : null),
            (new("95% interval"), name => MeanText.Range(result.Start?.Outputs.GetValueOrDefault(name))));

    // The best of many observations beats the plan's value by luck alone, but seldom by this many deviations of one replication.
    private ObservedPoint? PassedOver()
    {
        const double Deviations = 4;
        return result.Plan is { Estimate: { Value: { } value, StandardError: { } error } estimate } plan && problem.IsNoisy
            ? search.Points().Where(point => point.KeepsLimits && !point.X.SequenceEqual(plan.X))
                .Where(point => problem.Sign * (value - point.Mean) > Deviations * error * Math.Sqrt(estimate.Replications))
                .MinBy(point => problem.Sign * point.Mean)
            : null;
    }

    private IEnumerable<string> Notes()
    {
        if (result.Run is null)
        {
            yield return FormattableString.Invariant($"The search has spent {search.Spent:G29} of its budget.");
        }
        else if (result.Plan is null || RunTally.EndOf(result.Run).Error is not null)
        {
            var what = result.Plan is null ? "The search gave no plan" : "The search ended early, with this plan";
            yield return $"{what}. {Cause(result.Error ?? "")}";
        }

        if (PassedOver() is { } better)
        {
            var settings = problem.Variables.Zip(Settings(problem, better.X)).Where(pair => pair.Second is not null)
                .Select(pair => $"{pair.First.Name}={pair.Second}").ToList();
            yield return $"A point that looked far better is not the plan: {Observed(better)}"
                + (settings.Count <= MostSettingsInNote ? $", at {string.Join(", ", settings)}" : "")
                + ". Optimisers pass over a point that may have been lucky, or that lies near a noisy limit. `eob eval` can "
                + "try it, and the page lists the alternatives.";
        }

        var failures = search.Evaluations.Select(one => one.Error).OfType<string>().ToList();
        if (failures.Count > 0 && failures.Count < search.Evaluations.Count)
        {
            var commonest = failures.GroupBy(FailureKind.Of).MaxBy(kind => kind.Count())!.First();
            yield return $"{failures.Count} of the search's evaluations failed. The commonest cause: {Cause(commonest)}";
        }

        if (problem.Variables.Count > MostVariables)
        {
            yield return $"The JSON report has all {problem.Variables.Count} variables.";
        }
    }
}
