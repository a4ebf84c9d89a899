using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>The files of a stranger's entry. They are only ever read as bytes, and no link among them is followed.</summary>
internal sealed class SentFiles
{
    public const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    private const UnixFileMode Readable =
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.OtherRead;

    private const int MostFiles = 20_000;
    private const int MostMegabytes = 512;
    private const int Deepest = 24;

    private static readonly string[] Litter = [".git", ".DS_Store", "Thumbs.db", "desktop.ini", "__pycache__"];

    private readonly SortedDictionary<string, FileInfo> files = new(StringComparer.Ordinal);
    private int seen;

    /// <exception cref="InputException">The entry cannot be taken in. The message names no path outside it.</exception>
    public SentFiles(string folder)
    {
        var top = new DirectoryInfo(Path.TrimEndingDirectorySeparator(folder));
        if (top.LinkTarget is not null)
        {
            throw new InputException("The entry's folder is a link. Put the folder itself in its place.");
        }

        Reading("", () => Add(top, "", 0));
        if (files.Count == 0 || files.Values.Sum(file => (double)file.Length) > (long)MostMegabytes << 20)
        {
            throw new InputException(files.Count == 0
                ? "The entry's folder holds no file. It needs an entry.json, or a built optimiser."
                : $"The entry is larger than {MostMegabytes} MB. Send less.");
        }

        List<string> lines = [];
        foreach (var (name, file) in files)
        {
            Reading(name, () => lines.Add($"{name}\0{HashOf(file)}{(IsExecutable(file) ? " executable" : "")}\n"));
        }

        Hash = InputFiles.Digest(string.Concat(lines));
    }

    /// <summary>SHA-256 over the names, the contents, and which files their owner may execute.</summary>
    public string Hash { get; }

    /// <summary>The hash of a frozen copy; null if it is gone, or is no entry any more.</summary>
    public static string? HashOf(string folder)
    {
        try
        {
            return new SentFiles(folder).Hash;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Makes the folder anew. It returns what arrived there, since the team may have been writing meanwhile.</summary>
    public SentFiles CopyTo(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        foreach (var (name, file) in files)
        {
            var copy = Path.Combine(folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            var source = Stream.Null;
            Reading(name, () => source = IsEmpty(file) ? source : file.OpenRead());
            using (source)
            {
                using var target = new FileStream(copy, FileMode.CreateNew);
                source.CopyTo(target);
                target.Flush(flushToDisk: true);
            }

            Share(copy, IsExecutable(file));
        }

        foreach (var inner in Directory.GetDirectories(folder, "*", SearchOption.AllDirectories).Append(folder))
        {
            Share(inner, isExecutable: true);
        }

        return new(folder);
    }

    // The sandbox may run the entry under another account. It is the folder around the copy that keeps others out.
    private static void Share(string path, bool isExecutable)
    {
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, isExecutable ? Readable | Executable : Readable);
        }
    }

    // Pipes and devices have no length either, and opening one could wait for ever.
    private static bool IsEmpty(FileInfo file) => file.Length == 0;

    private static string HashOf(FileInfo file) => IsEmpty(file) ? InputFiles.Digest("") : InputFiles.Hash(file.FullName);

    private static bool IsExecutable(FileInfo file) =>
        !OperatingSystem.IsWindows() && file.UnixFileMode.HasFlag(UnixFileMode.UserExecute);

    private static void Reading(string name, Action read)
    {
        try
        {
            read();
        }
        catch (Exception error)
            when ((error is InputException ? error.InnerException : error) is IOException or UnauthorizedAccessException)
        {
            var what = name.Length == 0 ? "A folder of the entry" : $"The entry's {TeamName.Quoted(name)}";
            throw new InputException($"{what} cannot be read. Check its permissions, and that its names are UTF-8.");
        }
    }

    private void Add(DirectoryInfo folder, string prefix, int depth)
    {
        foreach (var item in folder.EnumerateFileSystemInfos().Where(item => !Litter.Contains(item.Name)))
        {
            var name = prefix + item.Name;
            if (++seen > MostFiles || depth > Deepest)
            {
                throw new InputException($"The entry has over {MostFiles} files, or folders over {Deepest} deep. Send less.");
            }

            if (item.LinkTarget is not null)
            {
                throw new InputException($"The entry's {TeamName.Quoted(name)} is a link. Put the file itself in its place.");
            }

            if (item is DirectoryInfo inner)
            {
                Add(inner, name + "/", depth + 1);
            }
            else
            {
                files[name] = item.Exists ? (FileInfo)item : throw new FileNotFoundException();
            }
        }
    }
}
