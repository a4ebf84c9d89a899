using System.Text.Json;
using System.Text.Json.Nodes;
using ExpensiveOptBench.Reports.Data;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Optimising;

namespace ExpensiveOptBench.Reports.Optimising;

/// <summary>An optimisation's result for scripts. They rely on these keys and columns: add, but never rename.</summary>
internal sealed class PlanData(Manifest study, OptimisationResult result, SearchRecord search)
{
    private readonly ProblemEntry problem = study.Problems[0];

    public string Json(Landscape landscape)
    {
        var leader = result.Plan is null ? search.Leader() : null;
        var whole = Members(Describe(result.Plan));
        var rest = Members(new
        {
            Start = result.Start is null ? null : Describe(result.Start),
            Gain = result.Gain is { } gain ? new { Value = gain.Mean, gain.Low, gain.High } : null,
            BestSoFar = leader is null ? null : new
            {
                Point = problem.ByName(leader.X),
                Observed = leader.Mean,
                leader.Replications,
            },
            Model = landscape.Tried is not { } tried ? null : new
            {
                Fidelity = problem.Fidelities[landscape.Level].Name,
                tried.Points,
                tried.Fit,
                Importance = landscape.Model?.Coordinates
                    .ToDictionary(one => one.Variable.Name, one => tried.Importance[one.Index]),
            },
            Evaluations = Math.Max(result.Evaluations, search.Evaluations.Count),
            Spent = result.Run?.Spent ?? (double)search.Spent,
            Budget = (double)problem.Budget,
            Problem = problem.Label,
            problem.Goal,
            Optimiser = study.Optimisers[0].Label,
            Seed = study.Confidential ? (long?)null : study.Seed,
            Complete = result.Run is not null,
            result.Error,
            result.Folder,
        });
        return new JsonObject(whole.Concat(rest)).ToJsonString(JsonReport.Options) + "\n";
    }

    /// <summary>A row for each variable, for the objective and for each output.</summary>
    public string Csv()
    {
        var (plan, start) = (result.Plan, result.Start);
        return CsvReport.Render(
        [
            ["kind", "name", "plan", "low", "high", "start", "startLow", "startHigh"],
            .. problem.Variables.Select(variable => variable.Name).Select(name =>
                new[] { "variable", name, Setting(plan, name), null, null, Setting(start, name), null, null }),
            Row("objective", "objective", plan?.Value, start?.Value),
            Row("gain", "gain", result.Gain, null),
            .. problem.Outputs.Select(name =>
                Row("output", name, plan?.Outputs.GetValueOrDefault(name), start?.Outputs.GetValueOrDefault(name))),
        ]);
    }

    private static object?[] Row(string kind, string name, MeanEstimate? plan, MeanEstimate? start) =>
        [kind, name, plan?.Mean, plan?.Low, plan?.High, start?.Mean, start?.Low, start?.High];

    private static object? Setting(PlanEstimate? plan, string name) => plan?.Point.GetValueOrDefault(name) switch
    {
        JsonElement { ValueKind: JsonValueKind.Number } number => number.GetDouble(),
        JsonElement other => other.ToString(),
        var plain => plain,
    };

    private static IEnumerable<KeyValuePair<string, JsonNode?>> Members(object value) =>
        JsonSerializer.SerializeToNode(value, JsonReport.Options)!.AsObject()
            .Select(member => KeyValuePair.Create(member.Key, member.Value?.DeepClone()));

    private object Describe(PlanEstimate? plan) => new
    {
        plan?.Point,
        Value = plan?.Value?.Mean,
        plan?.Value?.Low,
        plan?.Value?.High,
        Feasible = plan?.Feasible ?? false,
        Verdict = plan?.Value is null ? (Feasibility?)null
            : problem.IsUnreliable(plan.Estimate) ? Feasibility.Infeasible
            : problem.On(plan.Estimate),
        Outputs = plan?.Outputs.ToDictionary(
            output => output.Key, output => new { Value = output.Value.Mean, output.Value.Low, output.Value.High }) ?? [],
        Limits = plan is null ? [] : AssessedPlan.Of(problem, plan.Estimate).Limits,
        Replications = plan?.Estimate.Replications ?? 0,
        Failed = plan?.Estimate.Failed ?? 0,
    };
}
