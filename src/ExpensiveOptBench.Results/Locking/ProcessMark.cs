using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace ExpensiveOptBench.Results.Locking;

/// <summary>
/// A file that stands for a process, where a file lock might not be seen. Its name says all, so it is never found half written.
/// </summary>
/// <param name="Path">The file.</param>
/// <param name="Kernel">The same for processes that share a kernel, and so see each other's file locks.</param>
/// <param name="Scope">The same for those of them that also see each other, and by the same ids.</param>
/// <param name="Id">The process's id.</param>
/// <param name="Start">Tells it from a later process with the same id.</param>
/// <param name="HoldsLock">Whether it also holds a file lock that works, at least on its own machine.</param>
internal sealed record ProcessMark(string Path, string Kernel, string Scope, int Id, string Start, bool HoldsLock)
{
    private static readonly string OwnKernel = Digest(() => File.ReadAllText("/proc/sys/kernel/random/boot_id"));

    // The user is part of it, because /proc may be mounted so as to hide other users' processes.
    private static readonly string OwnScope = Digest(() => new FileInfo("/proc/self/ns/pid").LinkTarget + Environment.UserName);

    public bool IsOnThisKernel => Kernel == OwnKernel;

    /// <summary>Null if that cannot be seen from here.</summary>
    public bool? IsAlive => IsOnThisKernel && Scope == OwnScope ? StartOf(Id) == Start : null;

    /// <summary>Leaves a mark of this process.</summary>
    public static ProcessMark Create(string folder, string prefix, bool holdsLock)
    {
        var (id, start) = (Environment.ProcessId, StartOf(Environment.ProcessId) ?? "");
        var name = $"{prefix}-{OwnKernel}-{OwnScope}-{id}-{start}-{(holdsLock ? 1 : 0)}-{Random.Shared.NextInt64():x}";
        var mark = new ProcessMark(System.IO.Path.Combine(folder, name), OwnKernel, OwnScope, id, start, holdsLock);
        File.OpenHandle(mark.Path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite).Dispose();
        return mark;
    }

    public static List<ProcessMark> AllIn(string folder, string prefix) =>
        [.. Directory.GetFiles(folder, prefix + "-*").Select(Parse).OfType<ProcessMark>()];

    /// <summary>Whether the file is gone. It is opened, since NFS would answer a mere look from its cache.</summary>
    public bool IsRemoved()
    {
        try
        {
            File.OpenHandle(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (IOException error)
        {
            return error is FileNotFoundException or DirectoryNotFoundException;
        }
    }

    public void Remove()
    {
        try
        {
            File.Delete(Path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Whoever finds it can tell that its process has ended.
        }
    }

    private static ProcessMark? Parse(string path) =>
        System.IO.Path.GetFileName(path).Split('-') is [_, var kernel, var scope, var id, var start, var locked, _]
        && int.TryParse(id, CultureInfo.InvariantCulture, out var number)
            ? new(path, kernel, scope, number, start, locked == "1")
            : null;

    private static string Digest(Func<string> read)
    {
        string text;
        try
        {
            text = read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            text = Environment.MachineName;
        }

        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 6);
    }

    // Null if the process has ended, also if its parent has not collected it yet.
    private static string? StartOf(int id)
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                return ProcessStat.Of(id)?.Start.ToString(CultureInfo.InvariantCulture);
            }

            using var process = Process.GetProcessById(id);
            return $"{process.StartTime.ToUniversalTime().Ticks}";
        }
        catch (Exception error)
            when (error is IOException or ArgumentException or InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }
}
