using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Results.Pooling;

/// <summary>Several results folders, read as one. A run that several hold is taken from the first.</summary>
internal sealed class Pool
{
    private readonly List<ResultsFolder> parts;
    private readonly SortedDictionary<string, int> owners = new(StringComparer.Ordinal);

    private Pool(List<ResultsFolder> parts)
    {
        this.parts = parts;
        foreach (var (n, part) in parts.Index())
        {
            var known = part.Manifest.Runs().Select(run => run.Id).ToHashSet();
            part.Runs().Where(run => known.Contains(run.RunId)).ToList().ForEach(run => owners.TryAdd(run.RunId, n));
        }
    }

    /// <summary>The folders and the stored results that they stand beside. They must stay open while it is used.</summary>
    /// <exception cref="ResultsException">They cannot be compared.</exception>
    public static ResultsFolder Of(IReadOnlyList<ResultsFolder> folders)
    {
        List<ResultsFolder> parts = [.. folders, .. folders.Select(StoredRivals.Of).OfType<ResultsFolder>()];
        if (parts is [var only])
        {
            return only;
        }

        parts.ForEach(RequireComparison);
        foreach (var (first, second) in parts.Index().SelectMany(one => parts.Take(one.Index), (one, early) => (early, one.Item)))
        {
            if (new Comparability(Name(first), Name(second)).Between(first.Manifest, second.Manifest) is { } differences)
            {
                throw new ResultsException(
                    $"{Name(second)}: cannot be ranked with {Name(first)}, as {differences}. Report each by itself, or run one "
                    + "study with --against the other's folder, which takes its settings. An entry that is another one needs "
                    + "its own label.");
            }
        }

        var manifest = PooledManifest.Of([.. parts.Select(part => part.Manifest)], isOneStudy: folders.Count == 1);
        return ResultsFolder.Pooled(folders[0].Path, manifest, new(parts));
    }

    /// <exception cref="ResultsException">The folder does not hold a whole comparison of optimisers.</exception>
    public static void RequireComparison(ResultsFolder folder)
    {
        if (folder.Manifest.IsOptimisation)
        {
            throw new ResultsException($"{folder.Path}: holds an optimisation, which has a plan and no scores. Leave it out.");
        }

        if (folder.Manifest.Shard is { } shard)
        {
            throw new ResultsException($"{folder.Path}: holds only shard {shard}. Join the shards with `eob merge` first.");
        }
    }

    public bool Has<TRow>(Table<TRow> table)
        where TRow : Row, new() => parts.Exists(part => part.Has(table));

    /// <summary>In the order of the runs' ids. A folder that has only its small tables gives no evaluations.</summary>
    public IEnumerable<TRow> Rows<TRow>(Table<TRow> table)
        where TRow : Row, new()
    {
        var isNeeded = table.FileName == Schemas.Runs.FileName || table.FileName == Schemas.Recommendations.FileName;
        var cursors = parts.ConvertAll(part => new RunCursor<TRow>(isNeeded || part.Has(table) ? part.Rows(table) : []));
        try
        {
            foreach (var row in owners.SelectMany(run => cursors[run.Value].RowsOf(run.Key)))
            {
                yield return row;
            }
        }
        finally
        {
            cursors.ForEach(cursor => cursor.Dispose());
        }
    }

    private static string Name(ResultsFolder folder) => ShippedReference.NameOf(folder.Path);
}
