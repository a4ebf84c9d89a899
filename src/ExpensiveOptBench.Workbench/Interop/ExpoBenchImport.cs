using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>Turns EXPObench logs into a results folder, marked as imported.</summary>
internal static class ExpoBenchImport
{
    private const int Checkpoints = 10;

    /// <summary>Returns what had to be assumed, as warnings.</summary>
    public static List<string> Write(IReadOnlyList<string> paths, string folder)
    {
        List<string> warnings = [];
        var logged = ExpoBenchLog.Read(paths);
        RefuseCopies(logged);
        var problems = logged.GroupBy(run => run.Problem).Select(runs => Describe([.. runs], warnings))
            .ToDictionary(one => one.Entry.Label);
        var runs = logged.GroupBy(run => (run.Problem, run.Approach)).SelectMany(Number)
            .OrderBy(one => one.Key.Id, StringComparer.Ordinal).ToList();
        var manifest = ManifestOf(folder, [.. problems.Values.Select(one => one.Entry)], runs.ConvertAll(one => one.Key));
        Export.Into(folder, draft =>
        {
            using var tables = new TableSet(draft);
            runs.ForEach(one => new ImportedRun(one.Key, problems[one.Key.Problem], tables).Write(one.Run));
            tables.Commit();
            manifest.Write(draft);
        });
        return warnings;
    }

    // Two of our own exports may use the same id for different runs, so a copy is known by its first evaluation too.
    private static void RefuseCopies(List<LoggedRun> runs)
    {
        HashSet<(string, string, string, double?, double)> seen = [];
        foreach (var (run, first) in runs.Select(run => (run, run.Iterations[0])))
        {
            if (!seen.Add((run.Problem, run.Approach, run.Id, first.Objective, first.EvaluationSeconds)))
            {
                throw first.Source.Error($"run {run.Id} is in another of the files too. Give it once.");
            }
        }
    }

    // Runs keep the repeats that they state, if no two state the same.
    private static IEnumerable<(RunKey Key, LoggedRun Run)> Number(IEnumerable<LoggedRun> cell)
    {
        var repeats = cell.Select(run => run.Repeat).Where(repeat => repeat is >= 0 and < StudyFile.MostRuns);
        var stated = repeats.Distinct().Count() == cell.Count();
        return cell.Select((run, n) => (new RunKey(run.Problem, run.Approach, stated ? run.Repeat!.Value : n), run));
    }

    private static Manifest ManifestOf(string folder, List<ProblemEntry> problems, List<RunKey> runs)
    {
        var entered = runs.Select(run => (run.Problem, run.Optimiser)).ToHashSet();
        List<string> optimisers = [.. runs.Select(run => run.Optimiser).Distinct()];
        return new()
        {
            Name = new DirectoryInfo(folder).Name,
            Seed = 0,
            Repeats = runs.Max(run => run.Repeat) + 1,
            Complete = true,
            ImportedFrom = "EXPObench logs",
            Problems = problems,
            Optimisers = optimisers.ConvertAll(label => new PluginEntry { Label = label, Id = label }),
            Skipped =
            [
                .. from problem in problems
                   from optimiser in optimisers
                   where !entered.Contains((problem.Label, optimiser))
                   select new SkippedPair(problem.Label, optimiser, "the logs hold no such run"),
            ],
        };
    }

    private static ImportedProblem Describe(List<LoggedRun> runs, List<string> warnings)
    {
        var all = runs.SelectMany(run => run.Iterations).ToList();
        if (all.Find(one => one.X.Length != all[0].X.Length) is { } odd)
        {
            throw odd.Source.Error(
                $"the point has {odd.X.Length} values, but others of \"{runs[0].Problem}\" have {all[0].X.Length}. "
                + "Import each size apart.");
        }

        List<ObservedVariable> columns = [.. all[0].X.Select((_, j) => Column($"x{j}", all.ConvertAll(one => one.X[j])))];
        warnings.AddRange(Doubts(runs[0].Problem, columns));
        var budget = runs.Max(run => run.Iterations.Sum(one => one.Fidelity.Cost));
        List<FidelityEntry> fidelities =
            [.. all.Select(one => one.Fidelity).Distinct().OrderByDescending(fidelity => fidelity.Cost)];
        var info = new ProblemInfo(new(columns.Select(column => column.Variable)));
        var entry = ProblemDescription.Of(info, runs[0].Problem, budget, exact: false) with
        {
            Goal = runs[0].Goal,
            Fidelities = fidelities[0].Cost == 1 ? fidelities : [new(Fidelity.High.Name, 1), .. fidelities],
            Assessment = new(Checkpoints, 1, 1, 0),
        };
        return new(
            entry,
            all.Index().ToDictionary(one => one.Item, one => columns.Select(column => column.Values[one.Index]).ToArray()));
    }

    // EXPObench writes None for a variable that is inactive, and pandas turns that into nan. Among words it may be a choice.
    private static ObservedVariable Column(string name, List<string> cells) =>
        cells.TrueForAll(cell => cell is "None" or "nan" || PythonList.Number(cell) is not null)
            ? ObservedVariable.OfNumbersWithGaps(name, cells.ConvertAll(PythonList.Number))
            : ObservedVariable.OfCategories(name, cells);

    private static IEnumerable<string> Doubts(string problem, List<ObservedVariable> columns)
    {
        List<string> Names(Func<Variable, bool> chosen) =>
            [.. columns.Select(column => column.Variable).Where(chosen).Select(variable => variable.Name)];
        if (Names(variable => variable.Start is not null) is [_, ..] inactive)
        {
            yield return $"\"{problem}\": where a variable is None, its median stands in: {Export.Some(inactive)}.";
        }

        if (Names(variable => variable.Choices.Any(choice => PythonList.Number(choice) is not null)) is [_, ..] mixed)
        {
            yield return $"\"{problem}\": variables that mix words and numbers are taken for categories: {Export.Some(mixed)}.";
        }
    }
}
