namespace ExpensiveOptBench.Runner.Studies;

/// <summary>What the contract asks of a problem's description.</summary>
internal static class ProblemRules
{
    public const decimal LeastCost = 1e-9m;

    public static IEnumerable<string> Broken(ProblemInfo info)
    {
        var (fidelities, columns) = (info.Fidelities, info.Space.Dimension + (info.PlanningModel?.ExtraVariables.Count ?? 0));
        (bool Holds, string Rule)[] rules =
        [
            (
                info.Space.Dimension <= StudyFile.MostVariables,
                $"It has {info.Space.Dimension} variables, and the limit is {StudyFile.MostVariables}."),
            (
                fidelities is [{ Cost: 1 }, ..]
                    && fidelities.Zip(fidelities.Skip(1)).All(pair => pair.First.Cost >= pair.Second.Cost),
                "Its fidelities must begin with the top one, at cost 1, and go down in cost."),
            (fidelities.All(fidelity => fidelity.Cost >= LeastCost), "Each fidelity must cost at least 1e-9."),
            (AreDistinct(fidelities.Select(fidelity => fidelity.Name)), "Each fidelity needs a name of its own."),
            (AreDistinct(info.Outputs), "Each output needs a name of its own."),
            (
                info.StochasticConstraints.All(c =>
                    info.Outputs.Contains(c.Output) && double.IsFinite(c.Limit) && c.Penalty is null or > 0),
                "Each stochastic constraint must name a declared output, with a finite limit and a positive penalty."),
            (
                info.StochasticConstraints.All(constraint => constraint.Margin is null or (>= 0 and <= double.MaxValue)),
                "A constraint's margin must be finite, and not negative."),
            (
                info.StochasticConstraints.Where(least => least.IsLower).All(least => info.StochasticConstraints.All(most =>
                    most.IsLower || most.Output != least.Output || most.Limit >= least.Limit)),
                "An output's lower limit must not be above its upper limit."),
            (info.Resolution is null or (> 0 and <= double.MaxValue), "The resolution must be finite and positive."),
            (
                info.Assessment is { FailedShare: >= 0 and <= 1, BestPlanReplications: null or >= 0 },
                "The share of failures allowed must be from 0 to 1, and the best plan's replications at least 0."),
            (info.Goal == Goal.Threshold == info.Threshold is not null, "A threshold and the threshold goal go together."),
            (
                info.Threshold is not { } t
                    || (double.IsFinite(t.Target) && t.Grid.Count > 0 && t.Grid.All(x => info.Space.IsFeasible(x.Span))),
                "A threshold needs a finite target, and a grid of feasible points."),
            (
                info.Anchors is null || info.Anchors.Region?.Count == info.Threshold?.Grid.Count,
                "Anchors must hold a region with one cell per grid point for a threshold problem, and none for any other."),
            (
                info.Anchors is not { } a
                    || (
                        double.IsFinite(a.Baseline - a.Best)
                        && (info.Goal == Goal.Maximise ? a.Best >= a.Baseline : a.Best <= a.Baseline)),
                "The best anchor must be finite, and no worse than the baseline."),
            (info.DefaultBudget > 0, "The default budget must be positive."),
            (
                info.Assessment is { Checkpoints: > 0, Replications: > 0, FinalReplications: > 0, BaselinePoints: >= 0 },
                "Assessment needs at least one checkpoint and one replication."),
            (
                info.PlanningModel is not { } model
                    || (model.Costs.Count == columns && model.Constraints.All(row => row.Coefficients.Count == columns)),
                "The planning model needs one coefficient per column in its costs and in each row."),
            (
                info.PlanningModel?.ExtraVariables.All(extra => extra is { Step: null, IsOrdinal: false }) != false,
                "The planning model's extra variables cannot be stepped or ordinal. Make each an integer that counts steps."),
        ];
        return rules.Where(rule => !rule.Holds).Select(rule => rule.Rule);
    }

    private static bool AreDistinct(IEnumerable<string> names) =>
        names.CountBy(name => name).All(name => name.Value == 1 && !string.IsNullOrWhiteSpace(name.Key));
}
