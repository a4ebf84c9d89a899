using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Pooling;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Results;

/// <summary>Joins the shards of a study into the folder that an unsharded run would have written.</summary>
internal static class ShardMerge
{
    public static Manifest Merge(IReadOnlyList<string> folders, string target)
    {
        List<(string Folder, Manifest Manifest)> shards = [.. folders.Select(folder => (folder, Manifest.Read(folder)))];

        // The study that most shards agree on is the one meant, so that the odd one out is named even if it comes first.
        var reference = shards.MinBy(one =>
            shards.Count(other => Foreign(one.Manifest, CaughtUp(other.Manifest, one.Manifest)) is not null));
        if (Faults(shards, reference).ToList() is [_, ..] faults)
        {
            throw new ResultsException(string.Join('\n', faults));
        }

        var whole = shards.Aggregate(reference.Manifest, (all, shard) => all.AlsoMadeBy(shard.Manifest)) with
        {
            Shard = null,
            StudyFile = Rebase(reference.Manifest.StudyFile, reference.Folder, target),
            Problems =
            [
                .. reference.Manifest.Problems.Select(problem => WithAnchors(problem, shards.Select(shard => shard.Manifest))),
            ],
            Optimisers =
            [
                .. reference.Manifest.Optimisers.Select(entry =>
                    Newest([.. shards.Select(shard => shard.Manifest.Optimisers.First(one => one.Label == entry.Label))])),
            ],
        };
        using var held = FolderLock.Acquire(target);
        if (Manifest.ExistsIn(target)
            && Manifest.Read(target) is var stored
            && (stored.Shard is null ? StudyDifference.Between(stored, whole).FirstOrDefault() : "it is a shard")
                is { } difference)
        {
            throw new ResultsException($"{target}: holds a different study ({difference}). Choose another folder with --out.");
        }

        StoredHistory.Copy(reference.Folder, target);
        if (StoredRivals.CopyIn(reference.Folder) is { } rivals)
        {
            StoredRivals.Read(rivals).CopyInto(target);
        }

        shards.ForEach(shard => LogFolder.Copy(shard.Folder, target));
        List<StoredRuns> sources = [.. folders.Select(folder => new StoredRuns(folder))];
        try
        {
            return TableSet.Publish(target, whole, sources);
        }
        finally
        {
            sources.ForEach(source => source.Dispose());
        }
    }

    private static IEnumerable<string> Faults(
        List<(string Folder, Manifest Manifest)> shards,
        (string Folder, Manifest Manifest) reference)
    {
        Dictionary<int, string> seen = [];
        foreach (var (folder, manifest) in shards)
        {
            if (manifest.Shard is not { } shard)
            {
                yield return $"{folder}: a whole study, not a shard. Merge folders written with --shard.";
            }
            else if (Foreign(reference.Manifest, CaughtUp(manifest, reference.Manifest)) is { } difference)
            {
                yield return $"{folder}: foreign shard, from another study than {reference.Folder} ({difference}). Leave it out.";
            }
            else if (!seen.TryAdd(shard.Index, folder))
            {
                yield return $"{folder}: shard {shard} is doubled, as {seen[shard.Index]} holds it too. Give it once.";
            }
            else if (Foreign(reference.Manifest, manifest) is not null)
            {
                yield return $"{folder}: shard {shard} has a smaller budget or assessment than {reference.Folder}. "
                    + $"Extend it with `{Run(shard, folder)}`.";
            }
            else if (!manifest.Complete || !HoldsItsRuns(folder, manifest))
            {
                yield return $"{folder}: shard {shard} is unfinished. Finish it with `{Run(shard, folder)}`.";
            }
        }

        var count = reference.Manifest.Shard?.Count ?? 0;
        foreach (var missing in Enumerable.Range(0, count).Where(index => !seen.ContainsKey(index)))
        {
            var folder = $"{Path.TrimEndingDirectorySeparator(reference.Folder)}-{missing}-of-{count}";
            yield return $"Shard {missing}/{count} is missing. Run it with `{Run(new(missing, count), folder)}`, and add that folder.";
        }

        string Run(Shard shard, string folder) => Shell.Eob(
        [
            "run", reference.Manifest.StudyPathFrom(reference.Folder), "--shard", $"{shard}", "--out", folder,
            .. reference.Manifest.Rules == Manifest.CurrentRules ? [] : new[] { "--rules", $"{reference.Manifest.Rules}" },
        ]);
    }

    // The shard as it would be if it were extended to the budgets and assessments of another.
    private static Manifest CaughtUp(Manifest shard, Manifest ahead) => shard with
    {
        Problems =
        [
            .. shard.Problems.Select(own =>
                ahead.Problems.FirstOrDefault(other => other.Label == own.Label) is { } larger
                && larger.Budget >= own.Budget && larger.Assessment.Covers(own.Assessment)
                    ? own with { Budget = larger.Budget, Assessment = larger.Assessment }
                    : own),
        ],
    };

    // A shard estimates anchors only for the problems that it has runs of.
    private static ProblemEntry WithAnchors(ProblemEntry problem, IEnumerable<Manifest> shards) =>
        shards.Select(shard => shard.Problem(problem.Label)).FirstOrDefault(entry => entry.Anchors.Baseline is not null)
        ?? problem;

    // Shards that were run before and after an upgrade may differ in a built-in's version.
    private static PluginEntry Newest(PluginEntry[] entries) => entries.Aggregate((one, other) =>
        StudyDifference.IsUpgrade(one, other) ? other.Succeeding(one) : one.Succeeding(other));

    private static bool HoldsItsRuns(string folder, Manifest manifest)
    {
        using var stored = new StoredRuns(folder);
        return manifest.Runs().All(run => stored.Find(run) is not null);
    }

    private static string? Foreign(Manifest one, Manifest other) =>
        one.Shard?.Count != other.Shard?.Count
            ? "it was split into another number of shards"
            : StudyDifference.Between(one, other).Concat(StudyDifference.Between(other, one)).FirstOrDefault()
                ?? one.Problems.Where(problem => problem.Frozen != other.Problem(problem.Label).Frozen)
                    .Select(problem => $"problem \"{problem.Label}\" has other anchors").FirstOrDefault()
                ?? (one.Scoring == other.Scoring ? null : "it has other scoring");

    private static string? Rebase(string? path, string from, string to) =>
        path is null ? null : Path.GetRelativePath(to, Path.Combine(from, path));
}
