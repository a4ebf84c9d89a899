using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Plugins;

/// <summary>A file in an entry's folder, or a symbolic link with the text of its target.</summary>
internal sealed record EntryItem(string Name, string? Link, long Length, DateTime Written);

/// <summary>
/// What a stranger's folder holds. Unlike in <see cref="FolderHash"/>, nothing is passed over, since even cached bytecode can
/// run, and no link is followed, since it may lead to the organiser's files.
/// </summary>
/// <param name="Items">In the order of their names.</param>
/// <param name="Hash">Of their names and contents.</param>
/// <param name="Fault">Why the folder cannot be used, if it cannot.</param>
internal sealed record EntryFiles(IReadOnlyList<EntryItem> Items, string Hash, string? Fault)
{
    private const int MostItems = 100_000, Deepest = 32;
    private const long MostBytes = 4L << 30;

    public static EntryFiles Of(string folder)
    {
        try
        {
            var items = List(folder);
            var lines = items.Select(item => $"{item.Name.Normalize()}\0{Content(folder, item)}\n");
            return new(items, InputFiles.Digest(string.Concat(lines.Order(StringComparer.Ordinal))), null);
        }
        catch (InputException fault) when (fault.InnerException is null)
        {
            return Unusable(fault.Message);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Unusable("some of its files cannot be read. Make them readable, with names in UTF-8.");
        }
    }

    /// <summary>Whether the folder's content is now another. Files are read only if their sizes or times have changed.</summary>
    public bool HasChanged(string folder)
    {
        try
        {
            return !List(folder).SequenceEqual(Items) && Of(folder).Hash != Hash;
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return Of(folder).Hash != Hash;
        }
    }

    private static EntryFiles Unusable(string fault) => new([], InputFiles.Digest(fault), fault);

    // A named pipe has no length, and opening it would wait for ever.
    private static string Content(string folder, EntryItem item) =>
        item.Link is { } target ? $"link {InputFiles.Digest(target)}"
        : item.Length == 0 ? InputFiles.Digest("")
        : InputFiles.Hash(Path.Combine(folder, item.Name));

    private static List<EntryItem> List(string folder)
    {
        var top = new DirectoryInfo(Path.TrimEndingDirectorySeparator(folder));
        if (top.LinkTarget is not null)
        {
            throw new InputException("its folder is a symbolic link. Put the files themselves there.");
        }

        var items = Below(top, "", 0).Take(MostItems + 1).OrderBy(item => item.Name, StringComparer.Ordinal).ToList();
        return items.Count <= MostItems && items.Sum(item => (double)item.Length) <= MostBytes
            ? items
            : throw new InputException($"it holds more than {MostItems} files or {MostBytes >> 30} GB. Make it smaller.");
    }

    private static IEnumerable<EntryItem> Below(DirectoryInfo folder, string prefix, int depth) => depth > Deepest
        ? throw new InputException($"its folders are nested more than {Deepest} deep. Flatten them.")
        : folder.EnumerateFileSystemInfos().SelectMany(found => found switch
        {
            { LinkTarget: { } target } => [new(prefix + found.Name, target, 0, default)],
            DirectoryInfo inner => Below(inner, $"{prefix}{found.Name}/", depth + 1),
            _ => [new(prefix + found.Name, null, ((FileInfo)found).Length, found.LastWriteTimeUtc)],
        });
}
