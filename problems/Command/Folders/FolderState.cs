namespace ExpensiveOptBench.Problems.Command;

/// <summary>
/// The size and time of all that lies in and below a folder. A file that was made and deleted again shows in the time of its
/// folder. Unlike the system's notifications, this also sees what other machines write.
/// </summary>
internal sealed class FolderState
{
    private const int MostEntries = 20_000;
    private const long FolderSize = -1, UnwatchedSize = -2;

    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0 };

    private readonly Dictionary<string, (long Size, long Time)> entries = [];

    /// <summary>Whether the deepest entries were left out, because there are so many.</summary>
    public bool IsPartial => entries.Count >= MostEntries;

    /// <summary>The folders that were looked into, relative to the root.</summary>
    public IEnumerable<string> Folders => entries.Where(entry => entry.Value.Size == FolderSize).Select(entry => entry.Key);

    public static FolderState Of(string root)
    {
        var state = new FolderState();
        HashSet<string> linked = [root];
        for (Queue<string> left = new([""]); !state.IsPartial && left.TryDequeue(out var name);)
        {
            var folder = new DirectoryInfo(Path.Combine(root, name));
            var (time, inside) = (folder.LastWriteTimeUtc, List(folder));
            if (name != "" && Unwatched.SinceWhen(folder, inside) is { } since)
            {
                state.entries[name] = (UnwatchedSize, since.Ticks);
                continue;
            }

            state.entries[name] = (FolderSize, time.Ticks);
            var holdsResults = Unwatched.HoldsResults(inside);
            foreach (var entry in inside)
            {
                var path = name == "" ? entry.Name : $"{name}/{entry.Name}";
                if (Unwatched.Includes(entry, holdsResults))
                {
                    state.entries[path] = (UnwatchedSize, entry.LastWriteTimeUtc.Ticks);
                }
                else if (entry is FileInfo file)
                {
                    state.entries[path] = (file.Exists ? file.Length : 0, file.LastWriteTimeUtc.Ticks);
                }
                else if (entry.LinkTarget is not { } target
                    || linked.Add(Path.TrimEndingDirectorySeparator(Path.GetFullPath(target, folder.FullName))))
                {
                    left.Enqueue(path);
                }
            }
        }

        return state;
    }

    /// <summary>Null if it is missing or cut short.</summary>
    public static FolderState? Load(string path)
    {
        try
        {
            using var from = new BinaryReader(File.OpenRead(path));
            var state = new FolderState();
            for (var count = from.ReadInt32(); count > 0; count--)
            {
                state.entries[from.ReadString()] = (from.ReadInt64(), from.ReadInt64());
            }

            return state;
        }
        catch (IOException)
        {
            return null;
        }
    }

    public void Save(string path)
    {
        using var to = new BinaryWriter(File.Create(path));
        to.Write(entries.Count);
        foreach (var (name, (size, time)) in entries)
        {
            to.Write(name);
            to.Write(size);
            to.Write(time);
        }
    }

    /// <summary>A sentence that names a file that has been written since without growing; null if none has.</summary>
    public string? FirstRewrite(FolderState now) => now.entries.FirstOrDefault(entry => entry.Value.Size >= 0
        && entries.TryGetValue(entry.Key, out var before) && before != entry.Value && before.Size >= entry.Value.Size)
        .Key is { } file ? $"What changed: {file}" : null;

    /// <summary>A sentence that names something that has been written since; null if nothing has.</summary>
    public string? FirstChange(FolderState now)
    {
        var changed = now.entries.Except(entries).Concat(entries.Where(entry => !now.entries.ContainsKey(entry.Key))).ToList();
        if (changed.Find(entry => entry.Value.Size >= 0).Key is { } file)
        {
            return $"What changed: {file}";
        }

        // Making something that is not watched, such as __pycache__, sets the time of the folder around it.
        var made = changed.FindAll(entry => entry.Value.Size == UnwatchedSize && !entries.ContainsKey(entry.Key));
        bool IsExplained(string name, long time) => entries.ContainsKey(name) && made.Exists(entry =>
            entry.Value.Time >= time && entry.Key[..Math.Max(0, entry.Key.LastIndexOf('/'))] == name);
        return changed.Find(entry => entry.Value.Size == FolderSize && !IsExplained(entry.Key, entry.Value.Time)).Key switch
        {
            null => null,
            var name => $"Something was made or deleted in {(name == "" ? "that folder" : name)}.",
        };
    }

    private static FileSystemInfo[] List(DirectoryInfo folder)
    {
        try
        {
            return folder.GetFileSystemInfos("*", Everything);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
