using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Workbench.Probing;

/// <summary>What <c>eob eval</c> says of one point. The property names are the keys of its JSON.</summary>
internal sealed record PointSummary(
    Dictionary<string, object> Point,
    bool Feasible,
    string? Reason,
    int Replications,
    int Failed,
    string? Error,
    double? Mean,
    double? Sd,
    double Seconds,
    Dictionary<string, Spread> Outputs)
{
    /// <summary>The objective by which a study would judge the point, if it is noisy and the problem states it exactly.</summary>
    public double? Exact { get; init; }

    public static PointSummary Of(ProblemSetup problem, Point point, List<EvaluationRecord> replications)
    {
        var good = replications.FindAll(record => record.Error is null);
        Spread Summarise(Converter<EvaluationRecord, double> value)
        {
            if (good.Count == 0)
            {
                return new(null, null);
            }

            var (mean, sd) = SampleSummary.Of(good.ConvertAll(value));
            return new(mean, problem.Task.Fidelities[good[0].Fidelity].IsDeterministic ? sd ?? 0 : sd);
        }

        var objective = Summarise(record => record.Objective);
        var outputs = problem
            .Task.Outputs.Index()
            .ToDictionary(output => output.Item, output => Summarise(record => record.Outputs[output.Index]));
        var estimate = Estimate.Of(replications);
        var reason = problem.Task.Space.WhyInfeasible(point)
            ?? (good.Count == 0 ? "no replication succeeded" : null)
            ?? (problem.Entry.IsUnreliable(estimate) ? $"{estimate.Failed} of {replications.Count} replications failed" : null)
            ?? problem
                .Task.StochasticConstraints.Where(constraint => constraint.Excess(outputs[constraint.Output].Mean!.Value) > 0)
                .Select(constraint => $"the mean of \"{constraint.Output}\" is "
                    + $"{(constraint.IsLower ? "short of its limit of at least" : "over its limit of")} {constraint.Limit}")
                .FirstOrDefault();
        return new(
            ByName(problem.Entry, point),
            reason is null,
            reason,
            replications.Count,
            estimate.Failed,
            estimate.Error,
            objective.Mean,
            objective.Sd,
            replications.Sum(record => record.ProblemSeconds),
            outputs)
        {
            Exact = replications[0].Fidelity == 0 ? ExactObjective(problem, point) : null,
        };
    }

    public static Dictionary<string, object> ByName(ProblemEntry problem, Point point) => problem.ByName(point);

    private static double? ExactObjective(ProblemSetup problem, Point point) =>
        problem.Entry.Assessment.Exact && !problem.Task.TopFidelity.IsDeterministic
        && problem.Simulate(point, 0, EvaluationRecord.ExactMean, 0) is { Error: null } exact
            ? exact.Objective
            : null;
}

internal sealed record Spread(double? Mean, double? Sd);
