namespace ExpensiveOptBench.Problems.Command;

/// <summary>The files that our own messages go to, as after <c>eob run | tee log</c>. Only Linux tells which they are.</summary>
internal static class OwnLogs
{
    // A slot, its worker and the runner.
    private const int Generations = 3;

    private static readonly Lazy<List<string>> Paths = new(() => OperatingSystem.IsLinux() ? Find() : []);

    public static bool Include(FileSystemInfo entry) =>
        Paths.Value.Exists(path => Path.GetFileName(path.AsSpan()).SequenceEqual(entry.Name) && path == RealPath(entry));

    private static List<string> Find()
    {
        List<string> targets = [];
        var process = "/proc/self";
        for (var generation = 0; generation < Generations; generation++)
        {
            targets.AddRange(Targets(process, 1, 2));
            process = "/proc/" + Read(() => File.ReadAllText($"{process}/stat").Split(") ")[^1].Split(' ')[1]);
        }

        var pipes = targets.FindAll(target => target.StartsWith("pipe:", StringComparison.Ordinal));
        var readers = Read(() => Directory.GetDirectories("/proc"))?.Where(other => Targets(other, 0).Any(pipes.Contains));
        targets.AddRange(readers?.SelectMany(reader => Targets(reader, 1, 3, 4)) ?? []);
        return targets.FindAll(target => target.StartsWith('/') && !target.StartsWith("/dev/", StringComparison.Ordinal));
    }

    // The study's folder may be reached through links.
    private static string? RealPath(FileSystemInfo entry) => Read(() =>
    {
        using var file = File.OpenHandle(entry.FullName, share: FileShare.ReadWrite);
        return Targets("/proc/self", (int)file.DangerousGetHandle()).FirstOrDefault();
    });

    private static IEnumerable<string> Targets(string process, params int[] descriptors) =>
        descriptors.Select(number => Read(() => new FileInfo($"{process}/fd/{number}").LinkTarget)).OfType<string>();

    // Other users' processes are closed to us, and any process may end meanwhile.
    private static T? Read<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
