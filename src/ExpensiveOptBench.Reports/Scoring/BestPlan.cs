using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>The best final recommendation on a problem. Its public members are the keys of the JSON.</summary>
internal sealed class BestPlan
{
    private readonly AssessedRun run;
    private readonly AssessedPlan plan;

    private BestPlan(AssessedRun run, AssessedPlan plan, bool confirmed) =>
        (this.run, this.plan, Confirmed) = (run, plan, confirmed);

    /// <summary>Who found it.</summary>
    public string Optimiser => run.Row.Optimiser;

    public int Repeat => run.Row.Repeat;

    public double Value => plan.Estimate.Value!.Value;

    public double? ValueSe => plan.Estimate.StandardError;

    /// <summary>The lower end of the value's 95% interval.</summary>
    public double? Low => plan.Problem.ValueInterval(plan.Estimate)?.Low;

    public double? High => plan.Problem.ValueInterval(plan.Estimate)?.High;

    /// <summary>Whether its value is free of the luck that got it chosen.</summary>
    public bool Confirmed { get; }

    /// <summary>The successful replications behind the value; 0 if it is exact.</summary>
    public int Replications => plan.Estimate.Replications;

    /// <summary>The replications that failed.</summary>
    public int Failed => plan.Estimate.Failed;

    /// <summary>The commonest cause of those failures.</summary>
    public string? Cause => plan.Estimate.Cause;

    public Feasibility? Verdict => plan.Verdict;

    /// <summary>The setting of each active variable, by name.</summary>
    public IReadOnlyDictionary<string, object> Point => field ??= plan.Problem.ByName(run.Final!.X);

    /// <summary>The mean of each output.</summary>
    public IReadOnlyDictionary<string, double> Outputs => plan.Problem.Outputs.Zip(plan.Estimate.Outputs).ToDictionary();

    public IReadOnlyList<LimitCheck> Limits => plan.Limits;

    /// <summary>The winner of the play-off, or without one the best assessed plan that is sound. Null if there is none.</summary>
    public static BestPlan? Of(ProblemEntry problem, IReadOnlyList<AssessedRun> runs)
    {
        var candidates = runs.Where(run => run is { Final.X.Count: > 0, Row.Value: not null });
        if (problem.Playoff is { } playoff)
        {
            var winner = candidates.FirstOrDefault(run => run.Row.RunId == playoff.Winner);
            return winner is not null && playoff.Estimate is { } fresh
                ? new(winner, AssessedPlan.Of(problem, fresh), confirmed: true)
                : null;
        }

        var baseline = problem.BaselineFrom(runs.Select(run => run.Row));
        var best = candidates.Where(run => run.Plan is { IsOverALimit: false, IsUnreliable: false })
            .MinBy(run => problem.Loss(run.Plan.Estimate, baseline));
        return best is null ? null : new(best, best.Plan, confirmed: !problem.IsNoisy || runs.Count == 1);
    }
}
