using System.Globalization;
using System.Text;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>The folder of one replication. A locked file beside it, which names the machine, shows that it is in use.</summary>
internal sealed class PrivateFolder : IDisposable
{
    private const string Ending = ".lock";

    private readonly FileStream claim;

    private PrivateFolder(long number, string path, FileStream claim) => (Number, Path, this.claim) = (number, path, claim);

    public long Number { get; }

    public string Path { get; }

    private static byte[] Machine => Encoding.UTF8.GetBytes(Environment.MachineName);

    /// <summary>An empty folder; null if the number is taken.</summary>
    public static PrivateFolder? TryCreate(string parent, long number)
    {
        Directory.CreateDirectory(parent);
        var path = System.IO.Path.Combine(parent, number.ToString(CultureInfo.InvariantCulture));
        if (Directory.Exists(path) || TryOpen(path + Ending, FileMode.CreateNew) is not { } claim)
        {
            return null;
        }

        claim.Write(Machine);
        claim.Flush();
        Directory.CreateDirectory(path);
        return new(number, path, claim);
    }

    /// <summary>Removes the folders of replications that were cut short on this machine, whose locks it can see.</summary>
    public static void RemoveAbandoned(string parent)
    {
        foreach (var path in Directory.Exists(parent) ? Directory.GetFiles(parent, "*" + Ending) : [])
        {
            if (IsAbandoned(path) && TryRemove(path[..^Ending.Length]))
            {
                TryRemove(path);
            }
        }
    }

    /// <summary>Whether the file or folder is gone.</summary>
    public static bool TryRemove(string path)
    {
        try
        {
            (Directory.Exists(path) ? () => Directory.Delete(path, recursive: true) : (Action)(() => File.Delete(path)))();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return !System.IO.Path.Exists(path);
        }
    }

    public void Dispose()
    {
        claim.Dispose();
        if (!Directory.Exists(Path))
        {
            TryRemove(Path + Ending);
        }
    }

    private static bool IsAbandoned(string path)
    {
        using var claim = TryOpen(path, FileMode.Open);

        // Where a second lock is granted too, locks are off, and prove nothing.
        using var again = claim is null ? null : TryOpen(path, FileMode.Open);
        var name = new byte[Machine.Length + 1];
        return claim is not null && again is null
            && name.AsSpan(0, claim.ReadAtLeast(name, name.Length, throwOnEndOfStream: false)).SequenceEqual(Machine);
    }

    private static FileStream? TryOpen(string path, FileMode mode)
    {
        try
        {
            return new(path, mode, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException
            && (mode == FileMode.Open || File.Exists(path)))
        {
            return null;
        }
    }
}
