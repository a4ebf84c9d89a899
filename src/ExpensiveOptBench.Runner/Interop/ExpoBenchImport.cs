using System.Globalization;

namespace ExpensiveOptBench.Runner;

/// <summary>
/// Turns EXPObench logs into a results folder. There is no simulator to assess them with, so at each checkpoint a run is credited
/// with the best value that it had observed.
/// </summary>
internal static class ExpoBenchImport
{
    private const int Checkpoints = 10;

    public static void Write(IReadOnlyList<string> paths, string folder)
    {
        var logged = ExpoBenchLog.Read(paths);
        if (logged.GroupBy(run => (run.Problem, run.Approach, run.Id)).FirstOrDefault(same => same.Count() > 1 && AreCopies(same)) is { } twins)
        {
            throw twins.Last().Iterations[0].Source.Error($"run {twins.Key.Id} is in another of the files too. Give it once.");
        }

        var problems = logged.GroupBy(run => run.Problem).Select(runs => Describe([.. runs])).ToDictionary(one => one.Entry.Label);
        var runs = logged.GroupBy(run => (run.Problem, run.Approach)).SelectMany(Number).OrderBy(one => one.Key.Id, StringComparer.Ordinal).ToList();
        var manifest = ManifestOf(folder, [.. problems.Values.Select(one => one.Entry)], runs.ConvertAll(one => one.Key));
        Export.Into(folder, draft =>
        {
            using var tables = new TableSet(draft);
            runs.ForEach(one => Tally(one.Key, one.Run, problems[one.Key.Problem], tables));
            tables.Commit();
            manifest.Write(draft);
        });
    }

    private static bool AreCopies(IEnumerable<LoggedRun> runs) =>
        runs.DistinctBy(run => (run.Iterations[0].Objective, run.Iterations[0].EvaluationSeconds)).Count() < runs.Count();

    // Runs keep the repeats that they state, if no two state the same.
    private static IEnumerable<(RunKey Key, LoggedRun Run)> Number(IEnumerable<LoggedRun> cell)
    {
        var stated = cell.Select(run => run.Repeat).Where(repeat => repeat is >= 0 and < StudyFile.MostRuns).Distinct().Count() == cell.Count();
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

    private static ImportedProblem Describe(List<LoggedRun> runs)
    {
        var all = runs.SelectMany(run => run.Iterations).ToList();
        if (all.Find(one => one.X.Length != all[0].X.Length) is { } odd)
        {
            throw odd.Source.Error(
                $"the point has {odd.X.Length} values, but others of \"{runs[0].Problem}\" have {all[0].X.Length}. Import each size apart.");
        }

        List<ObservedVariable> columns = [.. all[0].X.Select((_, j) => Column($"x{j}", all.ConvertAll(one => one.X[j])))];
        var budget = runs.Max(run => run.Iterations.Sum(one => one.Fidelity.Cost));
        List<FidelityEntry> fidelities = [.. all.Select(one => one.Fidelity).Distinct().OrderByDescending(fidelity => fidelity.Cost)];
        var info = new ProblemInfo(new(columns.Select(column => column.Variable)));
        var entry = ProblemDescription.Of(info, runs[0].Problem, budget, exact: false) with
        {
            Goal = runs[0].Goal,
            Fidelities = fidelities[0].Cost == 1 ? fidelities : [new(Fidelity.High.Name, 1), .. fidelities],
            Assessment = new(Checkpoints, 1, 1, 0),
        };
        return new(entry, all.Index().ToDictionary(one => one.Item, one => columns.Select(column => column.Values[one.Index]).ToArray()));
    }

    private static ObservedVariable Column(string name, List<string> cells)
    {
        var numbers = cells.ConvertAll(cell => double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) ? x : double.NaN);
        return numbers.TrueForAll(double.IsFinite) ? ObservedVariable.OfNumbers(name, numbers) : ObservedVariable.OfCategories(name, cells);
    }

    private static void Tally(RunKey key, LoggedRun run, ImportedProblem problem, TableSet tables)
    {
        var (entry, fidelities) = (problem.Entry, problem.Entry.Fidelities.ToList());
        var tally = new RunTally(key, entry, tables);
        var (spent, seconds, taken) = (0m, 0.0, 0);
        LoggedIteration? best = null;
        void TakeCheckpointsBefore(decimal spending)
        {
            for (; taken < Checkpoints && entry.Budget * (taken + 1) / Checkpoints < spending; taken++)
            {
                if (best is not null)
                {
                    tally.Add(new(taken + 1, (double)spent, problem.Points[best], null, seconds), new(best.Objective, null, 1, [], null));
                }
            }
        }

        foreach (var one in run.Iterations)
        {
            TakeCheckpointsBefore(spent + one.Fidelity.Cost);
            (spent, seconds) = (spent + one.Fidelity.Cost, seconds + one.ModelSeconds);
            var (level, error) = (fidelities.IndexOf(one.Fidelity), one.Objective is null ? "The log holds no finite value." : null);
            tally.Add(new EvaluationRecord(
                level, one.Replication, problem.Points[one], one.Objective ?? double.NaN, [], error, one.ModelSeconds, one.EvaluationSeconds));
            best = level == 0 && entry.Sign * one.Objective < (entry.Sign * best?.Objective ?? double.PositiveInfinity) ? one : best;
        }

        TakeCheckpointsBefore(decimal.MaxValue);
        tally.Finish(new(best is null ? Status.Failed : Status.Ok, best is null ? "No top-fidelity evaluation has a value." : null, seconds, false));
    }

    private sealed record ImportedProblem(ProblemEntry Entry, Dictionary<LoggedIteration, double[]> Points);
}
