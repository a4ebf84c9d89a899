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
        foreach (var (number, (run, problem, rows)) in results.ByRun(results.Evaluations()).Index())
        {
            if (run.Evaluations > 0)
            {
                var id = (number + 1).ToString(CultureInfo.InvariantCulture);
                WriteRun(Path.Combine(draft, $"experiment_{Export.Plain(problem.Label)}_{id}"), id, run, problem, rows);
            }
        }
    });

    private static void WriteRun(string stem, string id, RunRow run, ProblemEntry problem, IEnumerable<EvaluationRow> rows)
    {
        object[] names = [ExpoBench.Defuse(run.Optimiser), ExpoBench.Defuse(run.Problem), id];
        (double? Fitness, string? X) best = (null, null);
        using var iterations = new StreamWriter(stem + ExpoBench.IterationsEnding);
        iterations.Write(Line(ExpoBench.IterationColumns));
        foreach (var row in rows)
        {
            var (fitness, x) = (problem.Sign * row.Objective, PythonList.Format(row.X, problem.Variables));
            if (fitness < (best.Fitness ?? double.PositiveInfinity)
                && row.Fidelity == problem.Fidelities[0].Name && problem.MeetsConstraints(row.Outputs))
            {
                best = (fitness, x);
            }

            iterations.Write(Line(
            [
                .. names, row.Index, row.ProblemSeconds, row.OptimiserSeconds, fitness, x, best.Fitness, best.X,
                run.Repeat, problem.Goal, ExpoBench.Defuse(row.Fidelity), row.Cost, row.Replication,
            ]));
        }

        var (model, simulation) = (run.OptimiserSeconds, run.ProblemSeconds);
        var summary = Line([.. names, run.Evaluations, model + simulation, model, simulation, best.Fitness, best.X]);
        File.WriteAllText(stem + ExpoBench.SummaryEnding, Line(ExpoBench.SummaryColumns) + summary);
    }

    private static string Line(IEnumerable<object?> cells) =>
        string.Join(',', cells.Select(cell => Quote(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? ""))) + "\n";

    private static string Quote(string text) =>
        text.Any(",;\"\r\n\t".Contains) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
}
