using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Results.Pooling;

/// <summary>
/// The stored results that a study stands beside. Its folder keeps a copy of their small tables, so that its ranking outlives
/// the other folder, and a new release's reference.
/// </summary>
/// <param name="Name">What the user called them.</param>
/// <param name="Manifest">Their study.</param>
/// <param name="Runs">The rows of its runs.</param>
/// <param name="Recommendations">And of their checkpoints.</param>
internal sealed record StoredRivals(
    string Name, Manifest Manifest, IReadOnlyList<RunRow> Runs, IReadOnlyList<RecommendationRow> Recommendations)
{
    // No study's default folder has this name.
    public const string FolderName = "against.results";

    /// <summary>All that a report of a folder would rank.</summary>
    /// <exception cref="ResultsException">It is not a whole comparison whose runs were assessed.</exception>
    public static StoredRivals Read(string typed)
    {
        using var folder = ResultsFolder.Open(ShippedReference.FolderOf(typed));
        Pool.RequireComparison(folder);
        if (folder.Manifest.ImportedFrom is { } source)
        {
            throw new ResultsException(
                $"{typed}: its runs were imported from {source}, and never assessed, so new runs cannot be ranked with them.");
        }

        var all = folder.IsComplete
            ? Pool.Of([folder])
            : throw new ResultsException($"{typed}: its study is unfinished. Run that to its end first.");
        return new(typed, all.Manifest, [.. all.Runs()], [.. all.Recommendations()]);
    }

    /// <summary>The copy that a folder holds; null if it has none, or is only a shard.</summary>
    public static ResultsFolder? Of(ResultsFolder folder) =>
        folder.Manifest.Shard is null && CopyIn(folder.Path) is { } copy ? ResultsFolder.OpenTables(copy) : null;

    /// <summary>The path of the copy that a folder holds; null if it has none.</summary>
    public static string? CopyIn(string folder) =>
        Path.Combine(folder, FolderName) is var copy && Manifest.ExistsIn(copy) ? copy : null;

    /// <summary>Only these problems, those that share their anchors, and the optimisers that entered any of them.</summary>
    public StoredRivals On(IReadOnlySet<string> ranked)
    {
        var shared = Manifest.Problems.Where(one => ranked.Contains(one.Label)).Select(one => one.AnchorsLabel).ToHashSet();
        var problems = Manifest.Problems.Where(one => shared.Contains(one.AnchorsLabel)).Select(one => one.Label).ToHashSet();
        List<RunRow> runs = [.. Runs.Where(run => problems.Contains(run.Problem))];
        var (ids, entrants) = (runs.Select(run => run.RunId).ToHashSet(), runs.Select(run => run.Optimiser).ToHashSet());
        var narrowed = Manifest.Only(problems.Contains, entrants.Contains) with { Unranked = [.. problems.Except(ranked)] };
        return new(Name, narrowed, runs, [.. Recommendations.Where(row => ids.Contains(row.RunId))]);
    }

    public void CopyInto(string folder)
    {
        var copy = Directory.CreateDirectory(Path.Combine(folder, FolderName)).FullName;
        Write(Schemas.Recommendations, Recommendations, copy);
        Write(Schemas.Runs, Runs, copy);

        // The path of its study file does not hold from here.
        (Manifest with { StudyFile = null }).Write(copy);
    }

    private static void Write<TRow>(Table<TRow> table, IEnumerable<TRow> rows, string folder)
        where TRow : Row, new()
    {
        using var writer = new TableWriter<TRow>(table, folder);
        rows.ToList().ForEach(writer.Add);
        writer.Finish();
        writer.Commit();
    }
}
