using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Simulation.Surrogates;
using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Workbench.Surrogates;

/// <summary>Reads one problem's top-fidelity evaluations from a results folder.</summary>
internal static class ResultsLog
{
    public static TrainingLog Read(ResultsFolder results, string? label, string? studyFolder)
    {
        var problem = Choose(results, label);
        var (live, warning) = Recreate(results, problem, studyFolder);
        var log = new TrainingLog(results.Path, Describe(problem, live));
        log.Warnings.AddRange(warning is null ? [] : [warning]);
        var repeats = results.Runs().Where(run => run.Problem == problem.Label).ToDictionary(run => run.RunId, run => run.Repeat);
        AddEvaluations(log, problem, results.Evaluations().Where(row => repeats.ContainsKey(row.RunId)), repeats);
        AddAssessedNoise(log, results.Recommendations().Where(row => repeats.ContainsKey(row.RunId)));
        return log;
    }

    private static ProblemEntry Choose(ResultsFolder results, string? label) =>
        results.Manifest.Problems.Where(problem => label is null || problem.Label == label).ToList() is [var only]
            ? only
            : throw new InputException(
                $"{results.Path}: its problems are {string.Join(", ", results.Manifest.Problems.Select(one => one.Label))}. "
                + "Name one of them with --problem.");

    // A manifest holds no linear constraints, and only the start values that variables state; the problem itself has all.
    private static (ProblemInfo? Info, string? Warning) Recreate(ResultsFolder results, ProblemEntry problem, string? studyFolder)
    {
        if (results.Manifest.ImportedFrom is not null)
        {
            return (null, null);
        }

        try
        {
            var (root, path) = StoredStudy.Locate(results, studyFolder);
            using var study = new StudyDefinition(root, path, null);
            var setup = study.Problem(problem.Label);
            return SameVariables(problem, setup.Entry)
                ? (setup.Info, null)
                : throw new InputException("its variables have changed.");
        }
        catch (InputException error)
        {
            return (null, $"\"{problem.Label}\" could not be set up again, so any linear constraints are lost. "
                + $"If the study has moved, give --study-folder. The cause: {Failures.OneLine(error.Message)}");
        }
    }

    private static bool SameVariables(ProblemEntry one, ProblemEntry other) =>
        one.Variables.Select(v => (v.Name, v.Min, v.Max)).SequenceEqual(other.Variables.Select(v => (v.Name, v.Min, v.Max)));

    private static Variable ToVariable(VariableEntry entry, ProblemEntry problem)
    {
        var kind = entry.Type == VariableEntry.Ordinal ? VariableKind.Integer : Enum.Parse<VariableKind>(entry.Type, true);
        var conditions =
            from parent in problem.Variables
            let settings = entry.When?.GetValueOrDefault(parent.Name)
            where settings is not null
            select StoredCondition.Of(parent.Name, parent.Choices ?? [], settings.Select(parent.Coordinate));
        var scale = Enum.Parse<Scale>(entry.Scale, true);
        var stored = new StoredVariable(entry.Name, kind, entry.Min, entry.Max, scale, entry.Choices ?? []);
        var variable = (stored with { Step = entry.Step, Levels = entry.Levels, When = [.. conditions] }).ToVariable();
        return entry.Start is not { } start ? variable
            : entry.Choices is { } choices ? variable.StartingAt(choices[(int)entry.Coordinate(start)])
            : variable.StartingAt(start.GetDouble());
    }

    private static ProblemInfo Describe(ProblemEntry problem, ProblemInfo? live)
    {
        var space = live?.Space ?? new(problem.Variables.Select(variable => ToVariable(variable, problem)));
        return new(space)
        {
            Goal = Enum.Parse<Goal>(problem.Goal, ignoreCase: true),
            Threshold = problem.Threshold is { } threshold ? new(threshold.Target, [space.Start]) : null,
            Fidelities = [Fidelity.High with { IsDeterministic = problem.Fidelities[0].Deterministic }],
            Outputs = [.. problem.Constraints.Select(constraint => constraint.Output).Distinct()],
            StochasticConstraints = live?.StochasticConstraints
                ?? [.. problem.Constraints.Select(c => new StochasticConstraint(c.Output, c.Limit) { IsLower = c.AtLeast })],
            DefaultBudget = problem.Budget,
        };
    }

    private static void AddEvaluations(
        TrainingLog log, ProblemEntry problem, IEnumerable<EvaluationRow> rows, Dictionary<string, int> repeats)
    {
        int[] outputs = [.. log.Info.Outputs.Select(problem.IndexOfOutput)];
        HashSet<(Point, int, long, double)> seen = [];
        var failed = 0L;
        foreach (var row in rows.Where(row => row.Fidelity == problem.Fidelities[0].Name))
        {
            Point point = [.. row.X];
            failed += row.Objective is null ? 1 : 0;

            // Entrants in a repeat share their random numbers, so two of them may have made the very same replication.
            if (row.Objective is { } objective && seen.Add((point, repeats[row.RunId], row.Replication, objective)))
            {
                log.At(point, row.RunId, repeats[row.RunId])
                    .Replications.Add([objective, .. outputs.Select(k => row.Outputs[k])]);
            }
        }

        log.WarnOfFailures(failed);
    }

    private static void AddAssessedNoise(TrainingLog log, IEnumerable<RecommendationRow> rows)
    {
        var points = log.Points.ToDictionary(point => point.X);
        foreach (var row in rows.OrderBy(row => row.Replications))
        {
            if (row is { ValueSe: { } error, Replications: > 1 } && points.TryGetValue([.. row.X], out var point))
            {
                point.Assessed = (error * Math.Sqrt(row.Replications), row.Replications);
            }
        }
    }
}
