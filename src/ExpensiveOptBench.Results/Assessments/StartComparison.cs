using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Results.Assessments;

/// <summary>An optimisation's start point, on the same fresh random numbers that value its plan.</summary>
/// <param name="Start">What they say of the start point.</param>
/// <param name="Gain">By how much the plan is better, replication by replication; null if both succeeded on none.</param>
internal sealed record StartComparison(Estimate Start, Estimate? Gain)
{
    // More than a study may ask for, so that the replications of two budgets never meet.
    private const long ReplicationsPerBudget = 1 << 20;

    /// <summary>
    /// The plan's request, then the start point's unless that is the plan. Their size is fixed, since an interval that is
    /// looked at until it pleases no longer holds its level. Each budget has replications of its own: whoever raises it has
    /// seen the earlier ones, and so has used them to choose.
    /// </summary>
    public static List<AssessmentRequest> Requests(double[] plan, ProblemEntry problem)
    {
        var first = problem.IsNoisy ? (long)(1000 * problem.Budget) * ReplicationsPerBudget : 0;
        double[][] points = plan.SequenceEqual(problem.Start!) ? [plan] : [plan, [.. problem.Start!]];
        return [.. points.Select(x => AssessmentRequest.For(x, problem.Assessment, problem.Assessment.FinalReplications, first))];
    }

    /// <summary>Null unless the study is an optimisation, and the journals hold its plan and all these replications.</summary>
    public static StartComparison? In(JournalFolder journals, Manifest study)
    {
        if (!study.IsOptimisation || new RunState(journals.Of(study.Runs()[0])) is not { End: not null } run)
        {
            return null;
        }

        var problem = study.Problems[0];
        var requests = AssessmentRequest.For(run.Checkpoints, problem).ToList();
        var assessed = new AssessedPoints(journals.AssessmentOf(problem.Label, 0), problem);
        if (requests.Count == 0 || requests.Exists(request => assessed.Estimate(request) is null))
        {
            return null;
        }

        List<EvaluationRecord> gains =
        [
            .. from number in requests[0].Numbers
               let plan = assessed.Find(requests[0].X, number)
               let start = assessed.Find(requests[^1].X, number)
               where plan.Error is null && start.Error is null
               let gain = (problem.Sign * start.Objective) - (problem.Sign * plan.Objective)
               select plan with { Objective = Math.Clamp(gain, double.MinValue, double.MaxValue), Outputs = [] },
        ];
        return new(assessed.Estimate(requests[^1])!, gains.Count == 0 ? null : Estimate.Of(gains));
    }
}
