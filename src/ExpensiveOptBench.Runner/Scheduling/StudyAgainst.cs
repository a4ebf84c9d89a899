using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Pooling;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>Narrows a study to the entrants that stored results lack, on the terms of those results.</summary>
internal static class StudyAgainst
{
    /// <param name="path">The study file.</param>
    /// <param name="against">A results folder, or the name of the shipped reference.</param>
    /// <param name="builtInFolder">Where the built-ins lie; null for the usual place.</param>
    /// <exception cref="InputException">The study has errors, has no new entrant, or cannot be compared with them.</exception>
    public static Study Load(string path, string against, string? builtInFolder = null)
    {
        List<string> warnings = [];
        var (root, rivals) = (StudyFile.Read(path, warnings.Add), StoredRivals.Read(against));
        using (var written = new StudyDefinition(StoredTerms.WithProblems(root, rivals.Manifest), path, builtInFolder))
        {
            root = new StoredTerms(written, rivals).Apply();
            rivals = rivals.On(written.File.Problems.Select(choice => choice.Label).ToHashSet());
            warnings.AddRange(written.Diagnostics.Warnings);
        }

        var study = new Study(root, path, builtInFolder, warnings) { Rivals = rivals };
        try
        {
            if (NewEntrants(study, rivals, warnings) is { } fewer)
            {
                study.Dispose();
                study = new(study.Definition.Root.With("optimisers", fewer), path, builtInFolder, warnings) { Rivals = rivals };
            }

            return Differences(rivals.Name, rivals.Manifest, study.ManifestUnder(rivals.Manifest.Rules)) is { } differences
                ? throw new InputException(
                    $"{path}: cannot be ranked with {against}, as {differences}. Write each problem as it is there, and give an "
                    + "optimiser that is not the stored one another label with \"as\".")
                : study;
        }
        catch
        {
            study.Dispose();
            throw;
        }
    }

    /// <exception cref="ResultsException">The folder is the one that the study is run against.</exception>
    public static void RefuseAsOutput(StoredRivals? rivals, string folder)
    {
        if (rivals is not null && Path.GetRelativePath(ShippedReference.FolderOf(rivals.Name), folder) == ".")
        {
            throw new ResultsException(
                $"{folder}: is what the study is run against, so it cannot also take its results. Choose another with --out.");
        }
    }

    /// <exception cref="ResultsException">The folder stands beside results with which the study cannot be ranked.</exception>
    public static void CheckFolder(Study study, Manifest wanted, string folder)
    {
        RefuseAsOutput(study.Rivals, folder);
        if (StoredRivals.CopyIn(folder) is not { } copy)
        {
            return;
        }

        var stored = Manifest.Read(copy);
        var differences = study.Rivals is { } rivals ? Loss(stored, rivals) : Differences($"\"{stored.Name}\"", stored, wanted);
        if (differences is not null)
        {
            throw new ResultsException(
                $"{folder}: was run against \"{stored.Name}\", and now {differences}. To go on, add --against as before, or "
                + $"--against {copy}. Otherwise start again with --fresh, or choose another folder with --out.");
        }
    }

    // The copy may be all that is left of those runs, so it is replaced only by results that still hold them.
    private static string? Loss(Manifest copy, StoredRivals rivals) =>
        copy.Runs().Except(rivals.Manifest.Runs()).FirstOrDefault() is { } run
            ? $"the runs of \"{run.Optimiser}\" on \"{run.Problem}\" would be lost"
            : StudyDifference.Namesakes(copy.Optimisers, rivals.Manifest.Optimisers)
                .Where(pair => pair.Before.Version != pair.Now.Version || StudyDifference.Between(pair.Before, pair.Now).Any())
                .Select(pair => $"\"{pair.Before.Label}\" is another optimiser in {rivals.Name}").FirstOrDefault();

    private static string? Differences(string name, Manifest stored, Manifest wanted) =>
        wanted.IsOptimisation ? "the study is an optimisation" : new Comparability(name, "the study").Between(stored, wanted);

    // Null if all are new. An entry is run again whole if only some of its numbers of slots are stored.
    private static SourceNode? NewEntrants(Study study, StoredRivals rivals, List<string> warnings)
    {
        var held = (
            from own in study.Manifest.Optimisers
            join stored in rivals.Manifest.Optimisers on own.Label equals stored.Label
            where own.Parallel == stored.Parallel && !StudyDifference.Between(stored, own).Any()
            select (own.Label, Now: own.Version, Then: stored.Version)).ToList();
        foreach (var same in held.Where(one => one.Now != one.Then).GroupBy(one => (one.Now, one.Then), one => one.Label))
        {
            warnings.Add(
                $"{rivals.Name} holds version {same.Key.Then} of {string.Join(", ", same)}, and those runs are ranked. To run "
                + $"version {same.Key.Now} as well, give it another label with \"as\".");
        }

        var all = study.Definition.Root.Member("optimisers")!;
        List<SourceNode> fresh =
        [
            .. study.Definition.File.Optimisers.Where(choice => !held.Exists(one => one.Label == choice.Label))
                .Select(choice => choice.Source).Distinct(),
        ];
        return fresh.Count == all.Children.Count ? null
            : fresh.Count > 0 ? SourceNode.ListOf(fresh, all.Line)
            : throw new InputException(
                $"{study.Definition.Path}:{all.Line}: {rivals.Name} already holds every one of these optimisers, and "
                + $"`{Shell.Eob(["report", rivals.Name])}` ranks them. Add a new one, or give one another label with \"as\".");
    }
}
