using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Assessing;

/// <summary>
/// The two rounds of a <see cref="Playoff"/>: the plans are compared on common numbers, and then the winner is valued.
/// </summary>
/// <param name="job">The plans, and the runs that recommended them.</param>
/// <param name="study">The study's manifest.</param>
/// <param name="assessed">What has been simulated so far.</param>
internal sealed class PlayoffRounds(Job job, Manifest study, AssessedPoints assessed)
{
    // Far beyond any replication number of the first round.
    private const long FirstOfSecondRound = 1L << 40;

    private readonly ProblemEntry problem = study.Problem(job.Problem);

    private bool IsContested => job.Plans.Count > 1;

    /// <summary>The play-offs that a finished study's tables call for, and that its manifest does not hold yet.</summary>
    public static List<Job> Due(Manifest study, string folder)
    {
        var problems = study.Problems.Where(problem => problem.Playoff is null && Playoff.Replications(study, problem) > 0)
            .ToList();
        if (problems.Count == 0 || study is not { Complete: true, Shard: null })
        {
            return [];
        }

        var finals = new Dictionary<string, RecommendationRow>();
        foreach (var row in Schemas.Recommendations.Read(folder))
        {
            finals[row.RunId] = row;
        }

        var runs = Schemas.Runs.Read(folder).ToLookup(run => run.Problem);
        return problems.ConvertAll(problem => JobFor(problem, runs[problem.Label], finals));
    }

    /// <summary>Each request is made once those before it have been simulated, since it depends on them.</summary>
    public IEnumerable<AssessmentRequest> Requests() => Steps().Select(step => step.Request);

    /// <summary>Every request must have been simulated.</summary>
    public Playoff Result()
    {
        var steps = Steps().Select(step => (step.Plan, step.Request, Estimate: EstimateOf(step.Request))).ToList();
        var failing = steps.Where(step => problem.IsUnreliable(step.Estimate)).DistinctBy(step => step.Plan).ToList();
        var result = new Playoff(steps.DistinctBy(step => step.Plan).Count())
        {
            Unreliable = failing.Count,
            Cause = failing.Select(step => step.Estimate.Cause).FirstOrDefault(),
        };
        return steps is [.., { Request.First: FirstOfSecondRound } last] && IsAcceptable(last.Estimate)
            ? result with { Winner = job.Runs[last.Plan].Id, Estimate = last.Estimate }
            : result;
    }

    private static Job JobFor(ProblemEntry problem, IEnumerable<RunRow> runs, Dictionary<string, RecommendationRow> finals)
    {
        var baseline = problem.BaselineFrom(runs);
        var sound =
            from run in runs
            where finals.ContainsKey(run.RunId)
            let estimate = Estimate.Of(finals[run.RunId])
            where problem.IsSound(estimate)
            orderby problem.Loss(estimate, baseline)
            select (Run: new RunKey(run.Problem, run.Optimiser, run.Repeat), Plan: finals[run.RunId].X.ToArray());
        var leaders = sound.DistinctBy(leader => Point.Of(leader.Plan)).Take(Playoff.MostPlans).ToList();
        return new(JobKind.Playoff, problem.Label, 0, leaders.ConvertAll(leader => leader.Run))
        {
            Plans = leaders.ConvertAll(leader => leader.Plan),
            Baseline = baseline,
        };
    }

    // It ends with the second round of the winner, if there is one. A plan that is just over a limit is a last resort.
    private IEnumerable<(int Plan, AssessmentRequest Request)> Steps()
    {
        foreach (var passes in new Func<Estimate, bool>[] { problem.IsSound, IsAcceptable })
        {
            foreach (var heat in Enumerable.Range(0, job.Plans.Count).Chunk(Playoff.HeatSize))
            {
                foreach (var plan in IsContested ? heat : [])
                {
                    yield return (plan, FirstRound(plan));
                }

                foreach (var plan in IsContested ? Ranked(heat, passes) : heat)
                {
                    yield return (plan, SecondRound(plan));
                    if (passes(EstimateOf(SecondRound(plan))))
                    {
                        yield break;
                    }
                }
            }
        }
    }

    private AssessmentRequest FirstRound(int plan) => AssessmentRequest.Final(job.Plans[plan], problem.Assessment);

    private AssessmentRequest SecondRound(int plan) =>
        FirstRound(plan) with { First = FirstOfSecondRound, Count = Playoff.Replications(study, problem) };

    private IEnumerable<int> Ranked(int[] heat, Func<Estimate, bool> passes) =>
        from plan in heat
        let estimate = EstimateOf(FirstRound(plan))
        where passes(estimate)
        orderby problem.Loss(estimate, job.Baseline)
        select plan;

    private Estimate EstimateOf(AssessmentRequest request) => assessed.Estimate(request)!;

    private bool IsAcceptable(Estimate estimate) =>
        estimate.Value is not null && !problem.IsUnreliable(estimate) && problem.On(estimate) != Feasibility.Infeasible;
}
