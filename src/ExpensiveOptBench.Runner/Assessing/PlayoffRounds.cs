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

        var runs = study.Runs().Where(run => finals.ContainsKey(run.Id)).ToLookup(run => run.Problem);
        return problems.ConvertAll(problem => JobFor(problem, runs[problem.Label].Select(run => (run, finals[run.Id]))));
    }

    /// <summary>Each request is made once those before it have been simulated, since it depends on them.</summary>
    public IEnumerable<AssessmentRequest> Requests()
    {
        foreach (var plan in IsContested ? job.Plans : [])
        {
            yield return FirstRound(plan);
        }

        foreach (var request in Ranked().Select(SecondRound))
        {
            yield return request;
            if (Holds(assessed.Estimate(request)!))
            {
                yield break;
            }
        }
    }

    /// <summary>Every request must have been simulated.</summary>
    public Playoff Result() =>
        Ranked().Select(plan => new Playoff(job.Plans.Count, job.Runs[plan].Id, assessed.Estimate(SecondRound(plan))))
            .FirstOrDefault(result => Holds(result.Estimate!))
        ?? new(job.Plans.Count);

    private static Job JobFor(ProblemEntry problem, IEnumerable<(RunKey Run, RecommendationRow Final)> runs)
    {
        var leaders = runs.Where(run => problem.IsSound(Estimate.Of(run.Final)))
            .OrderBy(run => problem.Sign * run.Final.Value)
            .DistinctBy(run => Point.Of([.. run.Final.X]))
            .Take(Playoff.MostPlans)
            .ToList();
        return new(JobKind.Playoff, problem.Label, 0, leaders.ConvertAll(leader => leader.Run))
        {
            Plans = leaders.ConvertAll(leader => leader.Final.X.ToArray()),
        };
    }

    private AssessmentRequest FirstRound(double[] plan) => AssessmentRequest.Final(plan, problem.Assessment);

    private AssessmentRequest SecondRound(int plan) =>
        new(job.Plans[plan], FirstOfSecondRound, Playoff.Replications(study, problem));

    // The places of the plans that are still in the running, the best first. One that is just over a limit is a last resort.
    private IEnumerable<int> Ranked() => !IsContested ? Enumerable.Range(0, job.Plans.Count) :
        from plan in job.Plans.Index()
        let estimate = assessed.Estimate(FirstRound(plan.Item))!
        where Holds(estimate)
        orderby problem.IsSound(estimate) descending, problem.Sign * estimate.Value
        select plan.Index;

    private bool Holds(Estimate estimate) =>
        estimate.Value is not null && !problem.IsUnreliable(estimate) && problem.On(estimate) != Feasibility.Infeasible;
}
