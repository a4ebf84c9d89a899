using System.Globalization;
using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>
/// Writes IOHprofiler's files: for each optimiser a folder, and in it an index and a data file for each problem.
/// </summary>
internal static class IohExport
{
    // IOHanalyzer takes an index for the current layout if its version is at least this.
    private const string LayoutVersion = "1.0.0";

    private static readonly string[] Attributes = ["evaluations", "raw_y"];
    private static readonly JsonSerializerOptions Json = new(Manifest.Json)
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    /// <summary>Returns what was left out, as warnings.</summary>
    /// <param name="results">The results.</param>
    /// <param name="folder">A new folder.</param>
    /// <param name="assessed">Whether to write the assessed recommendations in place of the evaluations.</param>
    public static List<string> Write(ResultsFolder results, string folder, bool assessed)
    {
        if (assessed && results.Manifest.ImportedFrom is not null)
        {
            throw new InputException($"{results.Path}: its runs were imported, and never assessed. Leave out --assessed.");
        }

        List<string> warnings = [.. results.Manifest.Problems.Where(problem => problem.Threshold is not null)
            .Select(problem => $"\"{problem.Label}\" is left out, as IOHprofiler has no threshold problems.")];
        Export.Into(folder, draft =>
        {
            Dictionary<(string, string), Scenario> scenarios = [];
            var runs = assessed ? Assessed(results) : Observed(results);
            foreach (var (run, problem, lines) in runs.Where(one => one.Problem.Threshold is null))
            {
                scenarios.TryAdd((run.Problem, run.Optimiser), new(draft, results.Manifest, problem, run.Optimiser));
                if (!scenarios[(run.Problem, run.Optimiser)].TryAdd(run, lines))
                {
                    warnings.Add($"{run.RunId} is left out, as it has no value.");
                }
            }

            foreach (var scenario in scenarios.Values)
            {
                scenario.WriteIndex(assessed ? "assessed recommendations" : "observed values");
            }
        });
        return warnings;
    }

    private static IEnumerable<(RunRow Run, ProblemEntry Problem, IEnumerable<Line> Lines)> Observed(ResultsFolder results) =>
        results.ByRun(results.Evaluations()).Select(one => (one.Run, one.Problem, one.Rows
            .Where(row => row.Fidelity == one.Problem.Fidelities[0].Name)
            .Select(row => Line.At(row.Spent, FeasibleObjective(row, one.Problem), row.X))));

    private static double? FeasibleObjective(EvaluationRow row, ProblemEntry problem) =>
        row.Objective is { } objective && problem.MeetsConstraints(row.Outputs) ? objective : null;

    private static IEnumerable<(RunRow Run, ProblemEntry Problem, IEnumerable<Line> Lines)> Assessed(ResultsFolder results) =>
        results.ByRun(results.Recommendations()).Select(one => (one.Run, one.Problem, one.Rows
            .Select(row => Line.At(row.Spent, row.Feasible == false ? null : row.Value, row.X))
            .GroupBy(line => line.Evals, (_, same) => same.Last())));

    /// <summary>The count is the budget spent, rounded up, so that cheap fidelities are paid for too.</summary>
    private sealed record Line(long Evals, double? Y, IReadOnlyList<double> X)
    {
        public static Line At(double spent, double? y, IReadOnlyList<double> x) => new((long)Math.Ceiling(spent), y, x);

        public override string ToString() => string.Join(' ', new[] { Evals, Y }.Concat(X.Cast<double?>())
            .Select(cell => cell?.ToString(CultureInfo.InvariantCulture) ?? "None"));
    }

    /// <summary>One optimiser's runs on one problem.</summary>
    private sealed class Scenario(string root, Manifest manifest, ProblemEntry problem, string optimiser)
    {
        private readonly int id = 1 + manifest.Problems.TakeWhile(other => other.Label != problem.Label).Count();
        private readonly string folder = Path.Combine(
            root, $"{1 + manifest.Optimisers.TakeWhile(other => other.Label != optimiser).Count()}_{Export.Plain(optimiser)}");

        private readonly List<object> runs = [];

        private string Name => $"f{id}_{Export.Plain(problem.Label)}";

        private string DataPath => $"data_{Name}/IOHprofiler_f{id}_DIM{problem.Variables.Count}.dat";

        public bool TryAdd(RunRow run, IEnumerable<Line> lines)
        {
            var all = lines.ToList();
            if (all.Where(line => line.Y is not null).MinBy(line => problem.Sign * line.Y) is not { } best)
            {
                return false;
            }

            Directory.CreateDirectory(Path.Combine(folder, $"data_{Name}"));
            using var data = new StreamWriter(Path.Combine(folder, DataPath), append: true) { NewLine = "\n" };
            data.WriteLine(string.Join(' ', Attributes.Concat(problem.Variables.Select((_, j) => $"x{j}"))));
            all.ForEach(data.WriteLine);
            runs.Add(new { Instance = 1, Evals = all[^1].Evals, Best = best, run.Repeat });
            return true;
        }

        public void WriteIndex(string info)
        {
            var index = new
            {
                Version = LayoutVersion,
                Suite = manifest.Name,
                FunctionId = id,
                FunctionName = problem.Label,
                Maximization = problem.Sign < 0,
                Algorithm = new { Name = optimiser, Info = info },
                RunAttributes = (string[])["repeat"],
                Attributes,
                Scenarios = new[] { new { Dimension = problem.Variables.Count, Path = DataPath, Runs = runs } },
            };
            if (runs.Count > 0)
            {
                File.WriteAllText(Path.Combine(folder, $"IOHprofiler_{Name}.json"), JsonSerializer.Serialize(index, Json) + "\n");
            }
        }
    }
}
