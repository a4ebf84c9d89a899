using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Results.Journals;

/// <summary>
/// Makes runs' journals again from their rows, so that a merged folder, or one whose journals were deleted, can be built on.
/// </summary>
internal static class RestoredJournals
{
    /// <param name="results">The tables.</param>
    /// <param name="runs">The ids of the runs that are wanted.</param>
    /// <param name="journals">Where their journals go.</param>
    /// <param name="answersOnly">Whether to leave out all but the checkpoints and the end.</param>
    public static void Write(ResultsFolder results, IReadOnlySet<string> runs, JournalFolder journals, bool answersOnly = false)
    {
        using var evaluations = new RunCursor<EvaluationRow>(answersOnly ? [] : results.Evaluations());
        using var iterations = new RunCursor<IterationRow>(answersOnly ? [] : results.Iterations());
        foreach (var (run, problem, answers) in results.ByRun(results.Recommendations()))
        {
            if (!runs.Contains(run.RunId))
            {
                continue;
            }

            using var draft = new JournalDraft(journals.Of(new(run.Problem, run.Optimiser, run.Repeat)));

            // The tables do not say where a restart came, so all are put first. Replay then parts at once, and counts another.
            Enumerable.Repeat(new RestartRecord(), run.Restarts).ToList().ForEach(draft.Append);
            Queue<(double Spent, JournalRecord Record)> between =
                new(Between(answers, iterations.RowsOf(run.RunId), problem).OrderBy(one => one.Spent));
            foreach (var row in evaluations.RowsOf(run.RunId))
            {
                while (between.TryPeek(out var next) && next.Spent < row.Spent)
                {
                    draft.Append(between.Dequeue().Record);
                }

                draft.Append(Evaluation(row, problem));
            }

            between.ToList().ForEach(one => draft.Append(one.Record));
            draft.Append(RunTally.EndOf(run));
            draft.Commit();
        }
    }

    /// <exception cref="ResultsException">The row does not fit the problem.</exception>
    public static EvaluationRecord Evaluation(EvaluationRow row, ProblemEntry problem)
    {
        var level = problem.Fidelities.TakeWhile(fidelity => fidelity.Name != row.Fidelity).Count();
        var fits = level < problem.Fidelities.Count && row.X.Count == problem.Variables.Count
            && (row.Error is not null || row.Outputs.Count == problem.Outputs.Count);
        var (objective, seconds) = (row.Objective ?? double.NaN, row.ProblemSeconds);
        return fits
            ? new(level, row.Replication, [.. row.X], objective, [.. row.Outputs], row.Error, row.OptimiserSeconds, seconds)
            {
                ElapsedSeconds = row.ElapsedSeconds,
            }
            : throw new ResultsException(
                $"{Schemas.Evaluations.FileName}: run {row.RunId}, row {row.Index}: fidelity, x or outputs do not fit the "
                + "problem in the manifest.");
    }

    public static CheckpointRecord Checkpoint(RecommendationRow row, ProblemEntry problem) =>
        new((int)Math.Round(row.Share * problem.Assessment.Checkpoints), row.Spent, [.. row.X], row.Region, row.OptimiserSeconds);

    private static IEnumerable<(double Spent, JournalRecord Record)> Between(
        IEnumerable<RecommendationRow> answers, IEnumerable<IterationRow> cells, ProblemEntry problem)
    {
        foreach (var step in cells.GroupBy(cell => (cell.Step, cell.Spent)))
        {
            var spent = step.Key.Spent;
            yield return (spent, new TraceRecord(spent, [.. step.Select(one => (one.Name, one.Number ?? double.NaN, one.Text))]));
        }

        foreach (var answer in answers)
        {
            yield return (answer.Spent, Checkpoint(answer, problem));
        }
    }
}
