using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using static System.FormattableString;

namespace ExpensiveOptBench.Workbench.Auditing;

/// <summary>What must hold of a folder's tables, given its manifest alone.</summary>
internal sealed class TableChecks(ResultsFolder results)
{
    private readonly Manifest manifest = results.Manifest;

    private bool HasEvaluations => results.Has(Schemas.Evaluations);

    /// <summary>Runs that are missing, doubled, foreign or out of order. The other checks rely on there being none.</summary>
    public IEnumerable<string> Strays()
    {
        var expected = manifest.Runs().ToDictionary(run => run.Id);
        var runs = results.Runs().ToList();
        var listed = runs.Select(run => run.RunId).ToHashSet();
        var missing = results.IsComplete && manifest.ImportedFrom is null ? expected.Keys.Except(listed) : [];
        return missing.Select(run => $"{Schemas.Runs.FileName}: run {run} is missing.")
            .Concat(runs.CountBy(run => run.RunId).Where(run => run.Value > 1)
                .Select(run => $"{Schemas.Runs.FileName}: run {run.Key} has {run.Value} rows."))
            .Concat(runs.Where(run => expected.ContainsKey(run.RunId) && expected[run.RunId] != KeyOf(run))
                .Select(run => $"{Schemas.Runs.FileName}: run {run.RunId} has the problem, optimiser or repeat of another."))
            .Concat(Misplaced(Schemas.Runs, () => runs, expected.ContainsKey, "the manifest"))
            .Concat(Misplaced(Schemas.Evaluations, results.Evaluations, listed.Contains, Schemas.Runs.FileName))
            .Concat(Misplaced(Schemas.Recommendations, results.Recommendations, listed.Contains, Schemas.Runs.FileName))
            .Concat(Misplaced(Schemas.Iterations, results.Iterations, listed.Contains, Schemas.Runs.FileName));
    }

    public IEnumerable<string> Overspent() =>
        from run in results.Runs()
        let budget = (double)manifest.Problem(run.Problem).Budget
        where !(run.Spent <= budget)
        select Invariant($"{Schemas.Runs.FileName}: run {run.RunId} spent {run.Spent}, over its budget of {budget}.");

    /// <summary>Charges and sums up each run again from its own rows, into <paramref name="scratch"/>, and compares.</summary>
    public IEnumerable<string> Inconsistent(string scratch)
    {
        string[] withoutEvaluations = ["budget", "value", "value_se", "feasible"];
        var comparison = new TableComparison(results, scratch, "the manifest and the run's other rows give")
        {
            Compares = (file, column) => file != Schemas.Iterations.FileName && column != "restarts"
                && (HasEvaluations
                    || (file == Schemas.Runs.FileName ? withoutEvaluations.Contains(column) : column != Schemas.Elapsed)),
        };
        return comparison.Differences(TallyAgain(scratch));
    }

    private static RunKey KeyOf(RunRow run) => new(run.Problem, run.Optimiser, run.Repeat);

    private static Estimate Assessment(RecommendationRow row, ProblemEntry problem) =>
        row.Value is null || row.Region is not null || row.Outputs.Count == problem.Outputs.Count
            ? Estimate.Of(row)
            : throw new ResultsException(
                Invariant($"{Schemas.Recommendations.FileName}: run {row.RunId}, share {row.Share}: ")
                + "outputs do not fit the problem in the manifest.");

    private List<string> TallyAgain(string scratch)
    {
        using var tables = new TableSet(scratch);
        using var evaluations = new RunCursor<EvaluationRow>(HasEvaluations ? results.Evaluations() : []);
        List<string> runs = [];
        foreach (var (run, problem, recommendations) in results.ByRun(results.Recommendations()))
        {
            var tally = new RunTally(KeyOf(run), problem, tables);
            foreach (var row in evaluations.RowsOf(run.RunId))
            {
                tally.Add(RestoredJournals.Evaluation(row, problem));
            }

            foreach (var row in recommendations)
            {
                tally.Add(RestoredJournals.Checkpoint(row, problem), Assessment(row, problem));
            }

            tally.Finish(new(run.Status, run.Error, run.OptimiserSeconds, Replayable: true));
            runs.Add(run.RunId);
        }

        tables.Commit();
        return runs;
    }

    private IEnumerable<string> Misplaced<TRow>(
        Table<TRow> table, Func<IEnumerable<TRow>> rows, Func<string, bool> isKnown, string list)
        where TRow : Row, new()
    {
        var previous = "";
        foreach (var row in results.Has(table) ? rows() : [])
        {
            if (row.RunId != previous && !isKnown(row.RunId))
            {
                yield return $"{table.FileName}: has rows of run {row.RunId}, which is not in {list}.";
            }
            else if (string.CompareOrdinal(row.RunId, previous) < 0)
            {
                yield return $"{table.FileName}: a row of run {row.RunId} follows one of run {previous}, out of order.";
            }

            previous = row.RunId;
        }
    }
}
