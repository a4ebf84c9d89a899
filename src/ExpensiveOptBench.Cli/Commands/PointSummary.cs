namespace ExpensiveOptBench.Cli;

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
        Spread Summarise(Converter<EvaluationRecord, double> value) =>
            good.Count == 0 ? new(null, null)
            : Moments.Of(good.ConvertAll(value)) is var (mean, sd) && problem.Task.Fidelities[good[0].Fidelity].IsDeterministic
                ? new(mean, sd ?? 0)
            : new(mean, sd);

        var objective = Summarise(record => record.Objective);
        var outputs = problem
            .Task.Outputs.Index()
            .ToDictionary(output => output.Item, output => Summarise(record => record.Outputs[output.Index]));
        var reason = problem.Task.Space.WhyInfeasible(point)
            ?? problem
                .Task.StochasticConstraints.Where(constraint => outputs[constraint.Output].Mean > constraint.Limit)
                .Select(constraint => $"the mean of \"{constraint.Output}\" is over its limit of {constraint.Limit}")
                .FirstOrDefault();
        return new(
            ByName(problem.Task.Space, point),
            reason is null,
            reason,
            replications.Count,
            replications.Count - good.Count,
            replications.Find(record => record.Error is not null)?.Error,
            objective.Mean,
            objective.Sd,
            replications.Sum(record => record.ProblemSeconds),
            outputs);
    }

    public static Dictionary<string, object> ByName(Space space, Point point) =>
        space
            .Variables.Zip(point)
            .ToDictionary(
                pair => pair.First.Name,
                pair => pair.First.Kind == VariableKind.Categorical ? pair.First.Choices[(int)pair.Second] : (object)pair.Second);
}

internal sealed record Spread(double? Mean, double? Sd);
