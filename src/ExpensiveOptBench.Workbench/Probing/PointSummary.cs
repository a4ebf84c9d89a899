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
            outputs);
    }

    public static Dictionary<string, object> ByName(ProblemEntry problem, Point point) => problem.ByName(point);
}

internal sealed record Spread(double? Mean, double? Sd);
