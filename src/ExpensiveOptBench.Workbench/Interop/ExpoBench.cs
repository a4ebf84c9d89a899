namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>The columns of EXPObench's logs, and those that we add to them.</summary>
internal static class ExpoBench
{
    public const string Approach = "approach";
    public const string Problem = "problem";
    public const string Experiment = "exp_id";
    public const string Index = "iter_idx";
    public const string EvaluationTime = "iter_eval_time";
    public const string ModelTime = "iter_model_time";
    public const string Fitness = "iter_fitness";
    public const string Point = "iter_x";

    public const string Repeat = "eob_repeat";
    public const string Goal = "eob_goal";
    public const string Fidelity = "eob_fidelity";
    public const string Cost = "eob_cost";
    public const string Replication = "eob_replication";

    public const string IterationsEnding = "_iters.csv";
    public const string SummaryEnding = "_summ.csv";

    /// <summary>Our own file of every evaluation, for a run whose iterations are not just those.</summary>
    public const string EvaluationsEnding = "_evals.csv";

    public static IReadOnlyList<string> IterationColumns { get; } =
    [
        Approach, Problem, Experiment, Index, EvaluationTime, ModelTime, Fitness, Point, "iter_best_fitness", "iter_best_x",
        Repeat, Goal, Fidelity, Cost, Replication,
    ];

    public static IReadOnlyList<string> SummaryColumns { get; } =
    [
        Approach, Problem, Experiment, "total_iters", "total_time", "total_model_time", "total_eval_time", "best_fitness",
        "best_x",
    ];

    /// <summary>A spreadsheet runs a cell that starts like a formula. An apostrophe before it makes it text.</summary>
    public static string Defuse(string label) => NeedsDefusing(label) ? "'" + label : label;

    public static string Restore(string cell) => cell is ['\'', .. var label] && NeedsDefusing(label) ? label : cell;

    private static bool NeedsDefusing(string label) => label.TrimStart('\'', ' ') is ['=' or '+' or '-' or '@', ..];
}
