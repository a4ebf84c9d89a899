using System.Text.Json.Serialization;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Results.Assessments;

/// <summary>What an assessment can say of a limit, from the best case to the worst.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Feasibility>))]
internal enum Feasibility
{
    [JsonStringEnumMemberName("feasible")]
    Feasible,

    [JsonStringEnumMemberName("too close to call")]
    TooClose,

    [JsonStringEnumMemberName("infeasible")]
    Infeasible,
}

/// <summary>Judges an estimate against its problem's limits on outputs and on failures.</summary>
internal static class Verdicts
{
    /// <summary>The level of the intervals and verdicts that reports show.</summary>
    public const double Confidence = 0.95;

    // An assessment looks at its verdict after every doubling, and each look is a chance to stop on luck.
    private const double ConfidenceToStop = 0.99;

    public static Feasibility On(this ProblemEntry problem, Estimate estimate, double confidence = Confidence) =>
        problem.Constraints.Select(constraint => problem.On(estimate, constraint, confidence)).DefaultIfEmpty().Max();

    public static Feasibility On(
        this ProblemEntry problem, Estimate estimate, ConstraintEntry limit, double confidence = Confidence) =>
        problem.OutputInterval(estimate, problem.IndexOfOutput(limit.Output), confidence) switch
        {
            var (low, high) when Math.Max(limit.Excess(low), limit.Excess(high)) <= 0 => Feasibility.Feasible,
            var (low, high) when Math.Min(limit.Excess(low), limit.Excess(high)) > 0 => Feasibility.Infeasible,
            _ => Feasibility.TooClose,
        };

    /// <summary>Student's interval for the mean of an output; null if its spread is not known.</summary>
    public static (double Low, double High)? OutputInterval(
        this ProblemEntry problem, Estimate estimate, int output, double confidence = Confidence) =>
        problem.Interval(
            estimate.Outputs[output],
            output < estimate.OutputErrors.Length ? estimate.OutputErrors[output] : null,
            estimate.Replications,
            confidence);

    /// <summary>The same for the objective.</summary>
    public static (double Low, double High)? ValueInterval(this ProblemEntry problem, Estimate estimate) =>
        estimate.Value is { } value ? problem.Interval(value, estimate.StandardError, estimate.Replications, Confidence) : null;

    /// <summary>Whether so many replications failed that the plan cannot be the best one.</summary>
    public static bool IsUnreliable(this ProblemEntry problem, Estimate estimate) => estimate.FailedShare > problem.FailedShare();

    /// <summary>Whether the plan has a value, is reliable, and keeps every limit on average.</summary>
    public static bool IsSound(this ProblemEntry problem, Estimate estimate) =>
        estimate.Value is not null && !problem.IsUnreliable(estimate) && problem.MeetsConstraints(estimate.Outputs);

    /// <summary>Orders plans as their scores do, the least first: a failed replication is worth the baseline.</summary>
    public static double? Loss(this ProblemEntry problem, Estimate estimate, double? baseline)
    {
        var (value, zero) = (problem.Sign * estimate.Value, problem.Sign * baseline);
        return estimate.Failed > 0 && value < zero ? PortableMath.Lerp(value.Value, zero.Value, estimate.FailedShare) : value;
    }

    public static double FailedShare(this ProblemEntry problem) =>
        problem.Assessment.Safeguards?.FailedShare ?? Safeguards.UsualFailedShare;

    /// <summary>Whether more replications could well change the verdict on its limits or on its failures.</summary>
    public static bool IsClose(this ProblemEntry problem, Estimate estimate)
    {
        if (estimate.Value is null || !problem.IsNoisy)
        {
            return false;
        }

        var areFailuresClose = estimate.Failed > 0 && CouldBe(problem.FailedShare(), estimate);
        return areFailuresClose
            || (!problem.IsUnreliable(estimate) && problem.On(estimate, ConfidenceToStop) == Feasibility.TooClose);
    }

    // The exact binomial test, two-sided.
    private static bool CouldBe(double share, Estimate estimate)
    {
        var (trials, tail) = (estimate.Failed + estimate.Replications, (1 - ConfidenceToStop) / 2);
        return PortableDistributions.BinomialCdf(trials, share, estimate.Failed) > tail
            && PortableDistributions.BinomialCdf(trials, share, estimate.Failed - 1) < 1 - tail;
    }

    private static (double Low, double High)? Interval(
        this ProblemEntry problem, double mean, double? error, int replications, double confidence)
    {
        if (!problem.IsNoisy || error == 0)
        {
            return (mean, mean);
        }

        var reach = replications > 1 ? error * PortableDistributions.StudentCritical(replications - 1, 1 - confidence) : null;
        return reach is { } half ? (Math.Max(mean - half, double.MinValue), Math.Min(mean + half, double.MaxValue)) : null;
    }
}
