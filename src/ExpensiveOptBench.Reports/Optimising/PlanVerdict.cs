using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Optimising;

/// <summary>What a plan is worth, whether it keeps its limits, and whether it beats the start point.</summary>
/// <param name="problem">The problem.</param>
/// <param name="result">A result that has a plan.</param>
internal sealed class PlanVerdict(ProblemEntry problem, OptimisationResult result)
{
    private readonly PlanEstimate plan = result.Plan!;

    public string Title => plan.Feasible ? "Best plan"
        : problem.IsUnreliable(plan.Estimate) ? "No reliable plan was found"
        : IsTooClose ? "No plan was shown to be feasible"
        : "No feasible plan was found";

    private bool IsTooClose =>
        plan.Value is not null && !problem.IsUnreliable(plan.Estimate) && problem.On(plan.Estimate) == Feasibility.TooClose;

    public IEnumerable<string> Sentences() => [.. OfPlan(), .. result.Start is { } start ? OfStart(start) : []];

    private static string Failures(Estimate estimate) =>
        (estimate.Value is null ? "every replication" : $"{estimate.Failed} of the replications")
        + $" failed: {Cause(estimate.Cause ?? "")}";

    private IEnumerable<string> OfPlan()
    {
        if (plan.Value is not { } value)
        {
            yield return $"The recommended plan has no value, as {Failures(plan.Estimate)}";
            yield break;
        }

        var source = problem.IsNoisy
            ? $"from {Count(plan.Estimate.Replications, "fresh replication")}"
                + (value.Low >= value.High ? " that all agree" : "")
            : problem.Assessment.Exact ? "which is exact"
            : "without noise";
        yield return $"Value{(plan.Feasible ? "" : " of the plan that the search ended on")}: {MeanText.Whole(value)}, {source}.";
        if (value.Low is null)
        {
            yield return "One replication gives no interval. Ask for more with --replications.";
        }

        foreach (var limit in AssessedPlan.Of(problem, plan.Estimate).Limits)
        {
            yield return $"{PlanText.Word(limit.Verdict, capital: true)}: {PlanText.Describe(limit)}.";
        }

        if (IsTooClose)
        {
            yield return "More --replications may settle it.";
        }

        if (plan.Estimate.Failed > 0)
        {
            yield return (problem.IsUnreliable(plan.Estimate) ? "It is unreliable, as " : "Only the successes count, and ")
                + Failures(plan.Estimate);
        }
    }

    private IEnumerable<string> OfStart(PlanEstimate start)
    {
        if (start.X.SequenceEqual(plan.X))
        {
            yield return "The plan is the start point: the search found nothing better.";
            yield break;
        }

        if (start.Value is { } value)
        {
            yield return result.Gain is { } gain
                ? $"Gain over the start's {MeanText.Mean(value)}: {MeanText.Whole(gain)}.{Judge(gain, start)}"
                : $"The start point has the value {MeanText.Whole(value)}.";
            foreach (var limit in AssessedPlan.Of(problem, start.Estimate).Limits.Where(_ => !start.Feasible))
            {
                if (limit.Verdict != Feasibility.Feasible)
                {
                    yield return $"The start point is {PlanText.Word(limit.Verdict)}: {PlanText.Describe(limit)}.";
                }
            }
        }

        if (start.Estimate.Failed > 0)
        {
            yield return $"At the start point {Failures(start.Estimate)}";
        }

        if (start.Feasible && !plan.Feasible)
        {
            yield return $"The start point is feasible, so keep it{(IsTooClose ? " until then" : "")}.";
        }
    }

    // A feasible plan may well cost more than a start that breaks a limit, and is still the better one.
    private string Judge(MeanEstimate gain, PlanEstimate start) =>
        !plan.Feasible || gain.Low > 0 ? ""
        : !start.Feasible ? " But the plan is feasible, and the start is not."
        : gain.High < 0 ? " The plan is worse than the start, so keep the start."
        : problem.IsNoisy ? " The plan is no better than the start, as far as these replications can tell."
        : " The plan is no better than the start.";
}
