using System.Text.Json.Serialization;
using ExpensiveOptBench.Reports.Statistics;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>A recommendation's assessment, held against its problem's limits on outputs and on failures.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Estimate">The assessment.</param>
/// <param name="IsOverALimit">Whether the mean of some output is past its limit, however narrowly.</param>
internal sealed record AssessedPlan(ProblemEntry Problem, Estimate Estimate, bool IsOverALimit)
{
    public bool IsUnreliable => Problem.IsUnreliable(Estimate);

    /// <summary>Whether it is barred from scoring by its failures, as it is not under rules 1.</summary>
    public bool IsBarred => IsUnreliable && Problem.Assessment.Safeguards is not null;

    /// <summary>Null without a value.</summary>
    public Feasibility? Verdict => Estimate.Value is null ? null
        : Limits.Count > 0 ? Limits.Max(limit => limit.Verdict)
        : IsOverALimit ? Feasibility.Infeasible
        : Feasibility.Feasible;

    /// <summary>Empty if it has no outputs, as when every replication failed.</summary>
    public IReadOnlyList<LimitCheck> Limits =>
        field ??= Estimate.Outputs.Length < Problem.Outputs.Count ? [] : [.. Problem.Constraints.Select(Check)];

    public static AssessedPlan Of(ProblemEntry problem, Estimate estimate) =>
        new(problem, estimate, estimate.Value is not null && !problem.MeetsConstraints(estimate.Outputs));

    /// <summary>A checkpoint's row, which should have had so many replications.</summary>
    public static AssessedPlan Of(ProblemEntry problem, RecommendationRow row, int replications)
    {
        // The first release stored only the successes, which still shows how many failed.
        var isShort = problem.IsNoisy && (row.Replications > 0 || row.Value is null);
        var failed = row.FailedReplications ?? (isShort ? Math.Max(0, replications - row.Replications) : 0);
        return new(problem, Estimate.Of(row) with { Failed = failed }, row.Feasible == false);
    }

    /// <summary>
    /// The value's score, less what failures and broken limits take from it. Null if that needs anchors which span nothing.
    /// </summary>
    public double? Score(ScoreScale scale, ScoringEntry scoring)
    {
        var credit = IsOverALimit ? (scoring.Infeasible == ScoringEntry.Graded ? CreditPastLimits() : 0) : 1;
        if (Estimate.Value is not { } value || IsBarred || credit == 0)
        {
            return 0;
        }

        // What a plan saves by breaking a limit must not lift it above the best that keeps them.
        var most = IsOverALimit ? 100 : double.MaxValue;
        return scale.Score(value, Problem.Assessment.Safeguards is null ? credit : credit * (1 - Estimate.FailedShare), most);
    }

    private double CreditPastLimits()
    {
        var worst = Limits.Where(limit => limit.Excess > 0)
            .Select(limit => limit.Excess / limit.Margin)
            .DefaultIfEmpty(1)
            .Max();
        return default(Rounding).Compare(Math.Min(worst, 1), 1) == 0 ? 0 : 1 - worst;
    }

    private LimitCheck Check(ConstraintEntry constraint)
    {
        var output = Problem.IndexOfOutput(constraint.Output);
        var (mean, interval) = (Estimate.Outputs[output], Problem.OutputInterval(Estimate, output));

        // The first release stored no spread of outputs, and went by the mean.
        var verdict = interval is null && Problem.Assessment.Safeguards is null
            ? (constraint.Excess(mean) > 0 ? Feasibility.Infeasible : Feasibility.Feasible)
            : Problem.On(Estimate, constraint);
        return new(constraint.Output, constraint.Limit, constraint.Reach, mean, interval?.Low, interval?.High, verdict)
        {
            AtLeast = constraint.AtLeast,
            Excess = constraint.Excess(mean),
        };
    }
}

/// <summary>An output's assessed mean and 95% interval against its limit. The names are keys of the JSON.</summary>
internal sealed record LimitCheck(
    string Output, double Limit, double Margin, double Mean, double? Low, double? High, Feasibility Verdict)
{
    /// <summary>Whether the limit is the least mean allowed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AtLeast { get; init; }

    /// <summary>How far the mean is past the limit.</summary>
    [JsonIgnore]
    public double Excess { get; init; }
}
