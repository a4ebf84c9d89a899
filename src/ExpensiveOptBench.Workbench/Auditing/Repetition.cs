using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Workbench.Auditing;

/// <summary>Finds the entries that do not repeat themselves, from runs that were made twice on this machine.</summary>
internal static class Repetition
{
    public static bool IsTiming(string column) => column.EndsWith("_seconds", StringComparison.Ordinal);

    /// <summary>The first difference in each run of <paramref name="second"/> for which only its optimiser can account.</summary>
    public static List<(RunRow Run, string Difference)> Breaches(Study study, ResultsFolder first, ResultsFolder second)
    {
        var leeway = new Leeway(first, study);
        bool IsSteady(RunRow run) => run.Status != Status.Timeout && leeway.OfRun(run) is null;

        var steady = second.Runs().Where(IsSteady).Select(run => run.RunId).ToHashSet();
        var runs = first.Runs().Where(run => steady.Contains(run.RunId) && IsSteady(run)).ToList();
        var tables = new TableComparison(first, second.Path, "the second time it is")
        {
            // An assessment is the simulator's work.
            Compares = (file, column) => file == Schemas.Runs.FileName ? column is "status" or "error"
                : file == Schemas.Recommendations.FileName ? column is "x" or "region"
                : !IsTiming(column),
        };
        var differences = tables.ByRun(runs.ConvertAll(run => run.RunId)).ToLookup(one => one.Run, one => one.Text);
        ILookup<string, EvaluationRow> RowsOf(ResultsFolder results) =>
            results.Evaluations().Where(row => differences.Contains(row.RunId)).ToLookup(row => row.RunId);

        var (before, after) = (RowsOf(first), RowsOf(second));
        return
        [
            .. from run in runs
               where differences.Contains(run.RunId) && !SimulatorPartedFirst(before[run.RunId], after[run.RunId])
               select (run, differences[run.RunId].First()),
        ];
    }

    private static bool SimulatorPartedFirst(IEnumerable<EvaluationRow> first, IEnumerable<EvaluationRow> second) => first
        .Zip(second, (one, other) => (
            IsSameRequest: one.X.SequenceEqual(other.X) && (one.Fidelity, one.Replication) == (other.Fidelity, other.Replication),
            IsSameAnswer: Equals(one.Objective, other.Objective) && one.Outputs.SequenceEqual(other.Outputs)))
        .TakeWhile(step => step.IsSameRequest)
        .Any(step => !step.IsSameAnswer);
}
