using System.Diagnostics;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>Notices that a hashed file has changed. A look costs one question to the file system for each.</summary>
internal sealed class FileWatch
{
    // Looks are spaced so that a thousand files, or a simulator that answers in microseconds, lose a few percent to them.
    private const double SecondsPerFile = 1e-4;

    private readonly Dictionary<string, Watched> files = [];
    private long looked;

    /// <summary>Hashes a file, and watches it from then on.</summary>
    public string Hash(string path)
    {
        var stamp = StampOf(path);
        return (files[path] = files.GetValueOrDefault(path) is { } known && known.Stamp == stamp
            ? known
            : new(stamp, InputFiles.Hash(path))).Hash;
    }

    public bool Includes(string path) => files.ContainsKey(path);

    public void Add(FileWatch other) => other.files.ToList().ForEach(file => files[file.Key] = file.Value);

    /// <summary>The path of a file whose content is no longer what was hashed; null if there is none.</summary>
    public string? Changed()
    {
        lock (files)
        {
            if (files.Count == 0 || Stopwatch.GetElapsedTime(looked).TotalSeconds < files.Count * SecondsPerFile)
            {
                return null;
            }

            foreach (var (path, known) in files)
            {
                // A file that was only touched, or built again to the same bytes, is as good as before.
                if (StampOf(path) is var stamp && stamp != known.Stamp)
                {
                    if (stamp == default || InputFiles.Hash(path) != known.Hash)
                    {
                        return path;
                    }

                    known.Stamp = stamp;
                }
            }

            looked = Stopwatch.GetTimestamp();
            return null;
        }
    }

    private static (long, DateTime) StampOf(string path)
    {
        var file = new FileInfo(path);
        file = file.Exists && file.Attributes.HasFlag(FileAttributes.ReparsePoint) ? new(CommandFiles.RealPath(path)) : file;
        return file.Exists ? (file.Length, file.LastWriteTimeUtc) : default;
    }

    private sealed class Watched((long, DateTime) stamp, string hash)
    {
        public (long, DateTime) Stamp { get; set; } = stamp;

        public string Hash => hash;
    }
}
