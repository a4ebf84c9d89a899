namespace ExpensiveOptBench.Results.Tables;

/// <summary>The files and columns of a results folder. Outside scripts rely on these names: add, but never rename.</summary>
internal static class Schemas
{
    public const string Elapsed = "elapsed_seconds";

    public static Table<RunRow> Runs { get; } =
        new Table<RunRow>("runs.parquet")
            .Text("problem", r => r.Problem, (r, v) => r.Problem = v!)
            .Text("optimiser", r => r.Optimiser, (r, v) => r.Optimiser = v!)
            .Value("repeat", r => r.Repeat, (r, v) => r.Repeat = v)
            .Text("status", r => r.Status, (r, v) => r.Status = v!)
            .Text("error", r => r.Error, (r, v) => r.Error = v)
            .Value("budget", r => r.Budget, (r, v) => r.Budget = v)
            .Value("spent", r => r.Spent, (r, v) => r.Spent = v)
            .Value("evaluations", r => r.Evaluations, (r, v) => r.Evaluations = v)
            .Value("failed_evaluations", r => r.FailedEvaluations, (r, v) => r.FailedEvaluations = v)
            .List("spent_by_fidelity", r => r.SpentByFidelity, (r, v) => r.SpentByFidelity = v)
            .Optional("best_observed", r => r.BestObserved, (r, v) => r.BestObserved = v)
            .Optional("opening", r => r.Opening, (r, v) => r.Opening = v)
            .Optional("value", r => r.Value, (r, v) => r.Value = v)
            .Optional("value_se", r => r.ValueSe, (r, v) => r.ValueSe = v)
            .Optional("feasible", r => r.Feasible, (r, v) => r.Feasible = v)
            .Value("optimiser_seconds", r => r.OptimiserSeconds, (r, v) => r.OptimiserSeconds = v)
            .Value("problem_seconds", r => r.ProblemSeconds, (r, v) => r.ProblemSeconds = v)
            .AddedLater()
            .Value("restarts", r => r.Restarts, (r, v) => r.Restarts = v);

    public static Table<EvaluationRow> Evaluations { get; } =
        new Table<EvaluationRow>("evaluations.parquet")
            .Value("index", r => r.Index, (r, v) => r.Index = v)
            .Text("fidelity", r => r.Fidelity, (r, v) => r.Fidelity = v!)
            .Value("replication", r => r.Replication, (r, v) => r.Replication = v)
            .Value("cost", r => r.Cost, (r, v) => r.Cost = v)
            .Value("spent", r => r.Spent, (r, v) => r.Spent = v)
            .List("x", r => r.X, (r, v) => r.X = v)
            .Optional("objective", r => r.Objective, (r, v) => r.Objective = v)
            .List("outputs", r => r.Outputs, (r, v) => r.Outputs = v)
            .Text("status", r => r.Status, (r, v) => r.Status = v!)
            .Text("error", r => r.Error, (r, v) => r.Error = v)
            .Value("optimiser_seconds", r => r.OptimiserSeconds, (r, v) => r.OptimiserSeconds = v)
            .Value("problem_seconds", r => r.ProblemSeconds, (r, v) => r.ProblemSeconds = v)
            .AddedLater()
            .Optional(Elapsed, r => r.ElapsedSeconds, (r, v) => r.ElapsedSeconds = v);

    public static Table<RecommendationRow> Recommendations { get; } =
        new Table<RecommendationRow>("recommendations.parquet")
            .Value("share", r => r.Share, (r, v) => r.Share = v)
            .Value("spent", r => r.Spent, (r, v) => r.Spent = v)
            .List("x", r => r.X, (r, v) => r.X = v)
            .Text("region", r => r.Region, (r, v) => r.Region = v)
            .Optional("value", r => r.Value, (r, v) => r.Value = v)
            .Optional("value_se", r => r.ValueSe, (r, v) => r.ValueSe = v)
            .Value("replications", r => r.Replications, (r, v) => r.Replications = v)
            .Optional("feasible", r => r.Feasible, (r, v) => r.Feasible = v)
            .List("outputs", r => r.Outputs, (r, v) => r.Outputs = v)
            .Value("optimiser_seconds", r => r.OptimiserSeconds, (r, v) => r.OptimiserSeconds = v)
            .AddedLater()
            .Optional("failed_replications", r => r.FailedReplications, (r, v) => r.FailedReplications = v)
            .Text("error", r => r.Error, (r, v) => r.Error = v)
            .List("outputs_se", r => r.OutputsSe, (r, v) => r.OutputsSe = v)
            .Optional(Elapsed, r => r.ElapsedSeconds, (r, v) => r.ElapsedSeconds = v);

    public static Table<IterationRow> Iterations { get; } =
        new Table<IterationRow>("iterations.parquet")
            .Value("step", r => r.Step, (r, v) => r.Step = v)
            .Value("spent", r => r.Spent, (r, v) => r.Spent = v)
            .Text("name", r => r.Name, (r, v) => r.Name = v!)
            .Optional("number", r => r.Number, (r, v) => r.Number = v)
            .Text("text", r => r.Text, (r, v) => r.Text = v);

    public static IReadOnlyList<string> FileNames { get; } =
    [Runs.FileName, Evaluations.FileName, Recommendations.FileName, Iterations.FileName];
}
