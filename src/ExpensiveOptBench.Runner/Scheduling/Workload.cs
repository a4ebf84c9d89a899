using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>The most simulation that is left to do on one problem, in top-fidelity replications.</summary>
internal sealed class Workload(WorkPlan plan, ProblemEntry problem)
{
    private readonly AssessmentEntry settings = problem.Assessment;
    private readonly List<Job> jobs = plan.Assessments.FindAll(job => job.Problem == problem.Label);

    public string Problem => problem.Label;

    public decimal Runs => plan.Pending.Keys.Count(run => run.Problem == problem.Label);

    public decimal Search =>
        plan.Pending.Where(run => run.Key.Problem == problem.Label).Sum(run => problem.Budget - run.Value.Spent);

    /// <summary>Checkpoints, final plans and the play-off, with <see cref="NearLimits"/>.</summary>
    public decimal Assessment => settings.Exact ? 0
        : jobs.Where(job => job.Kind == JobKind.Assess).Sum(Replications)
            + (PlayoffPlans > 0 ? (FirstHeat * settings.FinalReplications) + Playoff.Replications(plan.Manifest, problem) : 0)
            + NearLimits;

    /// <summary>What is spent only if plans are near a limit.</summary>
    public decimal NearLimits => problem.Constraints.Count > 0 ? CloseCalls : 0;

    /// <summary>What may come on top of <see cref="Total"/> if replications fail.</summary>
    public decimal AfterFailures => CloseCalls - NearLimits;

    public decimal Anchors =>
        settings.Exact || !jobs.Exists(job => job.Kind == JobKind.Anchors) ? 0
        : plan.GridSize(problem.Label) is > 0 and var grid ? (decimal)grid * settings.Replications
        : settings.BaselinePoints;

    public decimal Total => Search + Assessment + Anchors;

    private decimal RunsToAssess => jobs.Sum(RunsIn);

    private decimal PlayoffPlans
    {
        get
        {
            var isHeld = plan.Stored?.Problems.Any(stored => stored.Label == problem.Label && stored.Playoff is not null) == true;
            var isDue = plan.Manifest.Shard is null && Playoff.Replications(plan.Manifest, problem) > 0;
            return isDue && (!isHeld || RunsToAssess > 0 || plan.RetriesPlayoffs)
                ? Math.Min(Playoff.MostPlans, plan.Manifest.RunsOn(problem))
                : 0;
        }
    }

    private decimal FirstHeat => Math.Min(PlayoffPlans, Playoff.HeatSize);

    // Each final plan may be assessed up to the cap, and each plan of a play-off may come to both of its rounds.
    private decimal CloseCalls
    {
        get
        {
            if (!problem.IsNoisy || settings.Safeguards is not { MostReplications: var most })
            {
                return 0;
            }

            var (final, valuing) = (settings.FinalReplications, Playoff.Replications(plan.Manifest, problem));
            var usual = PlayoffPlans > 0 ? (FirstHeat * final) + valuing : 0;
            return (RunsToAssess * (most - final)) + (PlayoffPlans * ((decimal)most + Math.Max(most, valuing))) - usual;
        }
    }

    private int RunsIn(Job job) => job.Runs.Count(plan.Pending.ContainsKey) is > 0 and var pending ? pending : job.Runs.Count;

    private decimal Replications(Job job) => plan.Outstanding.TryGetValue(job, out var known)
        ? known
        : RunsIn(job) * (((settings.Checkpoints - 1m) * settings.Replications) + settings.FinalReplications);
}
