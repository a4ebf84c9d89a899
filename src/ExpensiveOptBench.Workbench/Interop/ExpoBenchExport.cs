using System.Globalization;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>
/// Writes a file of iterations and a summary for each run. EXPObench minimises, so a maximised objective is negated.
/// </summary>
internal static class ExpoBenchExport
{
    public static void Write(ResultsFolder results, string folder) => Export.Into(folder, draft =>
    {
        var lengths = results.Runs().GroupBy(run => run.Problem)
            .ToDictionary(runs => runs.Key, runs => Export.UnitOf(runs.Max(run => run.Spent)));
        foreach (var (number, (run, problem, rows)) in results.ByRun(results.Evaluations()).Index())
        {
            if (run.Evaluations > 0)
            {
                var id = (number + 1).ToString(CultureInfo.InvariantCulture);
                var stem = Path.Combine(draft, $"experiment_{Export.Plain(problem.Label)}_{id}");
                new RunFiles(stem, id, run, problem).Write([.. rows], lengths[run.Problem]);
            }
        }
    });

    private static string Line(IEnumerable<object?> cells) =>
        string.Join(',', cells.Select(cell => Quote(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? ""))) + "\n";

    private static string Quote(string text) =>
        text.Any(",;\"\r\n\t".Contains) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    private sealed class RunFiles(string stem, string id, RunRow run, ProblemEntry problem)
    {
        private readonly object[] names = [ExpoBench.Defuse(run.Optimiser), ExpoBench.Defuse(run.Problem), id];

        public void Write(List<EvaluationRow> rows, long length)
        {
            var best = WriteRows(ExpoBench.IterationsEnding, ByUnitOfBudget(rows, length));
            if (rows.Count != length || !rows.TrueForAll(IsTop))
            {
                WriteRows(ExpoBench.EvaluationsEnding, rows);
            }

            var (model, simulation) = (run.OptimiserSeconds, run.ProblemSeconds);
            var summary = Line([.. names, length, model + simulation, model, simulation, best.Fitness, best.X]);
            File.WriteAllText(stem + ExpoBench.SummaryEnding, Line(ExpoBench.SummaryColumns) + summary);
        }

        // EXPObench's plots take a row's place for its cost, and average the runs that have that row. So every run on a problem
        // gets a row for each unit of budget, which is empty if no top-fidelity evaluation ended in it.
        private IEnumerable<EvaluationRow> ByUnitOfBudget(List<EvaluationRow> rows, long length)
        {
            var byUnit = rows.ToLookup(row => Export.UnitOf(row.Spent));
            for (var unit = 1L; unit <= length; unit++)
            {
                yield return (byUnit[unit].FirstOrDefault(IsTop) ?? new()) with
                {
                    Index = unit - 1,
                    ProblemSeconds = byUnit[unit].Sum(row => row.ProblemSeconds),
                    OptimiserSeconds = byUnit[unit].Sum(row => row.OptimiserSeconds),
                };
            }
        }

        private (double? Fitness, string? X) WriteRows(string ending, IEnumerable<EvaluationRow> rows)
        {
            (double? Fitness, string? X) best = (null, null);
            using var file = new StreamWriter(stem + ending);
            file.Write(Line(ExpoBench.IterationColumns));
            foreach (var row in rows)
            {
                var isEmpty = row.Cost == 0;
                var (fitness, x) = (problem.Sign * row.Objective, isEmpty ? null : PythonList.Format(row.X, problem.Variables));
                if (fitness < (best.Fitness ?? double.PositiveInfinity) && IsTop(row) && problem.MeetsConstraints(row.Outputs))
                {
                    best = (fitness, x);
                }

                file.Write(Line(
                [
                    .. names, row.Index, row.ProblemSeconds, row.OptimiserSeconds, fitness, x, best.Fitness, best.X,
                    run.Repeat, problem.Goal, ExpoBench.Defuse(row.Fidelity), row.Cost, isEmpty ? null : row.Replication,
                ]));
            }

            return best;
        }

        private bool IsTop(EvaluationRow row) => row.Fidelity == problem.Fidelities[0].Name;
    }
}
