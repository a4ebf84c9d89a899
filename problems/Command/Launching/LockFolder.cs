using System.Security.Cryptography;
using System.Text;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>
/// The files by which all threads and processes that run programs for one study folder agree. The system drops a lock when its
/// process ends, however it ends.
/// </summary>
internal sealed class LockFolder
{
    public const string Name = ".eob";

    private const int LongestPause = 20;

    private readonly string folder;

    private LockFolder(string folder) => this.folder = folder;

    /// <summary>It lies beside the study, where other machines see it too, unless that is read-only or has no locks.</summary>
    public static LockFolder Open(ProblemContext context)
    {
        var beside = new LockFolder(Path.Combine(context.Folder, Name));
        try
        {
            if (beside.LocksWork())
            {
                return beside;
            }

            context.Supervisor.Warn(
                $"file locks do not work in {context.Folder}, so copies of the program on different machines cannot take turns.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A study may be run from a folder that its user can only read.
        }

        return new(Path.Combine(Path.GetTempPath(), $"eob-{Key([Environment.UserName, Path.GetFullPath(context.Folder)])}"));
    }

    /// <summary>A short name for a command, which is the same on machines that have its program in different places.</summary>
    public static string KeyOf(IReadOnlyList<string> command) => Key([Path.GetFileName(command[0]), .. command.Skip(1)]);

    /// <summary>Makes a folder of ours, which Git is told to leave out.</summary>
    public static void CreateUntracked(string folder)
    {
        if (!Directory.Exists(folder))
        {
            Directory.CreateDirectory(folder);
            using var rule = new FileStream(
                Path.Combine(folder, ".gitignore"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            rule.Write("*\n"u8);
        }
    }

    /// <summary>Asks until there is an answer.</summary>
    public static T Await<T>(Func<T?> ask, CancellationToken cancellation)
        where T : class
    {
        for (var pause = 1; ; pause = Math.Min(2 * pause, LongestPause))
        {
            cancellation.ThrowIfCancellationRequested();
            if (ask() is { } answer)
            {
                return answer;
            }

            Thread.Sleep(pause);
        }
    }

    /// <summary>A lock on a file, which is made if need be; null if another holds it.</summary>
    public static FileStream? TryLockFile(string path, bool shared = false)
    {
        try
        {
            // On NFS, a shared lock needs a file that is open for reading, and an exclusive one a file that is open for writing.
            return shared
                ? new(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read)
                : new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (error.GetType() == typeof(IOException) && File.Exists(path))
        {
            return null;
        }
    }

    public string PathTo(string name)
    {
        CreateUntracked(folder);
        return Path.Combine(folder, name);
    }

    /// <summary>Null if another holds it.</summary>
    public FileStream? TryLock(string name, bool shared = false) => TryLockFile(PathTo(name), shared);

    public FileStream Lock(string name, CancellationToken cancellation) => Await(() => TryLock(name), cancellation);

    private static string Key(IEnumerable<string> words) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', words))), 0, 8);

    // A lock that works keeps out its own process too.
    private bool LocksWork()
    {
        using var first = TryLock("test");
        using var second = first is null ? null : TryLock("test");
        return second is null;
    }
}
