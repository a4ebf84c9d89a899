using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Confining;

/// <summary>A file or folder of the machine, and where an entry finds it.</summary>
internal sealed record Mount(string Source, string Place);

/// <summary>The part of the file system that every entry of a study can read.</summary>
/// <param name="runtimes">The organiser's folders. They keep their paths, which a conda environment relies on.</param>
/// <param name="tool">The folder of eob, which is covered up if it lies among the system's.</param>
internal sealed class Sight(IReadOnlyList<string> runtimes, string tool)
{
    private const int MostLinks = 40;

    // Not all of /usr, since containers keep their work in /usr/src and the like; nor all of /etc, which holds credentials.
    private static readonly string[] SystemPaths =
    [
        "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/usr/bin", "/usr/sbin", "/usr/lib", "/usr/lib32", "/usr/lib64",
        "/usr/libexec", "/usr/share", "/usr/local/bin", "/usr/local/lib", "/usr/local/lib64",
        "/etc/alternatives", "/etc/ld.so.cache", "/etc/R",
    ];

    public IReadOnlyList<string> Runtimes => runtimes;

    public IEnumerable<string> SearchPath =>
        [.. runtimes.Select(runtime => Path.Combine(runtime, "bin")), "/usr/local/bin", "/usr/bin", "/bin"];

    private IEnumerable<string> Roots => SystemPaths.Concat(runtimes).Where(Path.Exists);

    /// <summary>A full path with every link in it followed. Its last parts need not exist.</summary>
    public static string Real(string path) => Real(Path.GetFullPath(path), MostLinks);

    /// <summary>The folder through which entries would see a path; null if there is none.</summary>
    public string? Exposing(string path) => Roots.FirstOrDefault(root => FolderHash.Holds(Real(root), Real(path)));

    /// <summary>The options of bubblewrap that build the view below <paramref name="top"/>.</summary>
    public IEnumerable<string> Options(string top, IEnumerable<Mount> own)
    {
        string[] secluded = [tool, Environment.GetFolderPath(Environment.SpecialFolder.UserProfile)];
        var covers = (
            from folder in secluded.Where(Directory.Exists).Select(folder => Real(folder))
            from root in Roots
            where folder != Real(root) && FolderHash.Holds(Real(root), folder)
            select Path.Combine(root, Path.GetRelativePath(Real(root), folder))).Distinct().ToList();

        // A runtime may lie in a covered home, so outer folders come first.
        var shared = Roots.Select(root => (Place: root, Words: new[] { "--ro-bind", root, top + root }))
            .Concat(covers.Select(cover => (Place: cover, Words: new[] { "--tmpfs", top + cover })))
            .OrderBy(mount => mount.Place.Length);
        return
        [
            .. shared.SelectMany(mount => FoldersAbove(top + mount.Place).Concat(mount.Words)),
            .. own.SelectMany(mount => FoldersAbove(top + mount.Place).Concat(["--ro-bind", mount.Source, top + mount.Place])),
            .. covers.SelectMany(cover => new[] { "--remount-ro", top + cover }),
        ];
    }

    // Left to itself, bubblewrap makes them for their owner alone, and an entry may run as another user.
    private static IEnumerable<string> FoldersAbove(string place) => ["--dir", Path.GetDirectoryName(place)!];

    private static string Real(string full, int linksLeft)
    {
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var folder = Real(parent, linksLeft);
        var path = Path.Combine(folder, Path.GetFileName(full));
        return linksLeft > 0 && new FileInfo(path).LinkTarget is { } target
            ? Real(Path.GetFullPath(target, folder), linksLeft - 1)
            : path;
    }
}
