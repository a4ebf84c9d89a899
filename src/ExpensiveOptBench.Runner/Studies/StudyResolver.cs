using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>Checks a whole study before anything runs, and resolves it into a manifest.</summary>
internal static class StudyResolver
{
    /// <param name="study">The study.</param>
    /// <param name="screen">Rejects entries that must not be set up in this process. It is for a study's own plug-ins.</param>
    /// <exception cref="InputException">The study has errors; all are listed.</exception>
    public static Manifest Resolve(StudyDefinition study, Action<StudyDefinition>? screen)
    {
        var file = study.File;
        CheckList(study, "problems", file.Problems);
        CheckList(study, "optimisers", file.Optimisers);
        if ((long)file.Problems.Count * file.Optimisers.Count * file.Repeats is > StudyFile.MostRuns and var runs)
        {
            study.Diagnostics.Add(
                study.Root.Member("repeats") ?? study.Root,
                $"the study has {runs} runs, and the limit is {StudyFile.MostRuns}. Split it.");
            study.Diagnostics.ThrowIfAny();
        }

        if (study.Catalogue.Loadable(study.OwnPlugins).Count > 0)
        {
            screen?.Invoke(study);
        }

        var problems = file.Problems.Select(choice => Describe(study, choice)).OfType<ProblemSetup>().ToList();
        var optimisers = file.Optimisers.Select(choice => (choice.Label, Choice: choice, Configured: study.Optimiser(choice)!))
            .ToList();
        RefuseDoubledInstances(study, problems.ConvertAll(problem => problem.Entry));
        study.Diagnostics.ThrowIfAny();

        var manifest = new Manifest
        {
            Name = file.Name ?? Path.GetFileNameWithoutExtension(study.Path),
            Purpose = file.Purpose == Purpose.Optimise ? Manifest.Optimise : null,
            Seed = file.Seed,
            Confidential = file.Confidential,
            Repeats = file.Repeats,
            Rules = Manifest.CurrentRules,
            PortableArithmetic = true,
            SimulatedClock = file.Clock == Clock.Simulated,
            Sandbox = optimisers.TrueForAll(one => one.Configured.Entry is null) ? null
                : file.Sandbox == SandboxUse.Off ? Manifest.Unconfined
                : Manifest.Confined,
            Scoring = file.Scoring.Under(Manifest.CurrentRules),
            Study = study.Root.Value,
            Problems = SharedAnchors.Among(problems.ConvertAll(problem => problem.Entry), stored: []),
            Optimisers = optimisers.ConvertAll(one => one.Configured.Describe(new PluginEntry
            {
                Label = one.Label,
                Id = one.Configured.Plugin.Id,
                Parallel = one.Choice.Parallel,
                Method = one.Choice.Method,
                Origin = one.Choice.Origin?.ToEntry(),
            })),
            Skipped =
            [
                .. from problem in problems
                from optimiser in optimisers
                let reason = WhyNot(optimiser.Configured, problem.Task)
                where reason is not null
                select new SkippedPair(problem.Entry.Label, optimiser.Label, reason),
            ],
        };
        if (manifest.IsOptimisation)
        {
            OptimisationRules.Check(manifest, study);
        }

        var skipped = manifest.Skipped.Select(pair => (pair.Problem, pair.Optimiser)).ToHashSet();
        return manifest with
        {
            Variants =
            [
                .. from problem in problems
                from optimiser in optimisers
                where !skipped.Contains((problem.Entry.Label, optimiser.Label))
                let departure = Departure(optimiser.Configured, problem.Task)
                where departure is not null
                select new VariantPair(problem.Entry.Label, optimiser.Label, departure),
            ],
        };
    }

    /// <summary>The same study, as a folder under <paramref name="rules"/> records it.</summary>
    /// <exception cref="InputException">The study asks for something that those rules do not have.</exception>
    public static Manifest Under(int rules, Manifest manifest, StudyDefinition study)
    {
        if (rules != Manifest.FirstRules)
        {
            return manifest;
        }

        if (study.File.Problems.Select(choice => choice.Assessment).Append(study.File.Assessment)
            .Any(one => one.StatesSafeguards))
        {
            throw new InputException(
                $"{study.Path}: the results folder is under rules 1, which have no mostReplications, failedShare or "
                + "bestPlanReplications. Remove those, or run the study into a new folder.");
        }

        return manifest with
        {
            Rules = rules,
            Scoring = study.File.Scoring.Under(rules),
            Problems = [.. manifest.Problems.Select(problem => problem.UnderFirstRules())],
        };
    }

    /// <summary>An optimiser that throws here is entered: any fault in its run is contained and recorded.</summary>
    public static string? WhyNot(Configured optimiser, SearchTask task) => UnlessItThrows(() => optimiser.WhyNot(task));

    public static string? Departure(Configured optimiser, SearchTask task) => UnlessItThrows(() => optimiser.Departure(task));

    private static ProblemSetup? Describe(StudyDefinition study, ProblemChoice choice)
    {
        var setup = study.Problem(choice);
        if (study.File.Problems.Count > StudyDefinition.MostOpenProblems)
        {
            setup?.Dispose();
        }

        return setup;
    }

    // Reports take a sweep's instances for independent observations.
    private static void RefuseDoubledInstances(StudyDefinition study, List<ProblemEntry> problems)
    {
        var doubled = problems.Where(problem => problem is { PublishedAs.Instance: not null, Origin.Varied: not null })
            .GroupBy(problem => (problem.Origin!.Family, problem.PublishedAs, problem.Budget, problem.Options?.GetRawText()))
            .Select(same => same.DistinctBy(problem => problem.Instance).ToList());
        if (doubled.FirstOrDefault(same => same.Count > 1) is [var one, var other, ..])
        {
            study.Diagnostics.Add(
                study.File.Problems.First(choice => choice.Label == other.Label).Source,
                $"instances {one.Instance} and {other.Instance} of \"{one.Id}\" are the same. Take one of them out of \"vary\".");
        }
    }

    private static string? UnlessItThrows(Func<string?> ask)
    {
        try
        {
            return ask();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return null;
        }
    }

    private static void CheckList(StudyDefinition study, string key, IReadOnlyList<Choice> choices)
    {
        var list = study.Written.Member(key);
        if (study.Root.Kind == JsonValueKind.Object
            && list is null or { Kind: JsonValueKind.Null } or { Kind: JsonValueKind.Array, Children: [] })
        {
            study.Diagnostics.Add(
                list ?? study.Root,
                $"the study has no {key}. Name at least one under \"{key}\"; `eob list` shows them.");
        }

        var clashes = choices.GroupBy(choice => choice.Label)
            .SelectMany(twins => twins.Skip(1), (twins, twin) => (Twin: twin, FirstLine: twins.First().Source.Line));

        // The many entries of one suite or sweep are mended at once.
        foreach (var (twin, line) in clashes.DistinctBy(one => (one.Twin.Source.Line, one.Twin.Origin?.Family ?? one.Twin.Label)))
        {
            study.Diagnostics.Add(
                twin.Source, $"the label \"{twin.Label}\" is already used on line {line}. Give each its own with \"as\".");
        }
    }
}
