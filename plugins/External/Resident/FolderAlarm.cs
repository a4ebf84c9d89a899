using System.Runtime.InteropServices;
using System.Text;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>
/// Tells in a microsecond that nothing on this machine has written in some folders. Linux queues an inotify event before the
/// write returns, whereas <see cref="FileSystemWatcher"/> reports it some time later, when the value is already stored.
/// </summary>
internal sealed class FolderAlarm : IDisposable
{
    // IN_NONBLOCK and IN_CLOEXEC; then IN_MODIFY, IN_CLOSE_WRITE, IN_MOVED_FROM, IN_MOVED_TO, IN_CREATE and IN_DELETE.
    private const int Flags = 0x800 | 0x80000;
    private const uint Writes = 0x2 | 0x8 | 0x40 | 0x80 | 0x100 | 0x200;

    private readonly byte[] events = new byte[4096];
    private int queue = OperatingSystem.IsLinux() ? inotify_init1(Flags) : -1;

    /// <summary>Whether it works. It does not on other systems, or once the system's limit on watches is reached.</summary>
    public bool IsArmed => queue >= 0;

    public void Watch(IEnumerable<string> folders)
    {
        if (IsArmed && folders.Any(one => inotify_add_watch(queue, Encoding.UTF8.GetBytes(one + '\0'), Writes) < 0
            && Directory.Exists(one)))
        {
            Dispose();
        }
    }

    /// <summary>Whether something may have been written since it was last asked.</summary>
    public bool HasRung()
    {
        var hasRung = !IsArmed;
        while (IsArmed && read(queue, events, events.Length) > 0)
        {
            hasRung = true;
        }

        return hasRung;
    }

    public void Dispose()
    {
        _ = IsArmed ? close(queue) : 0;
        queue = -1;
    }

    [DllImport("libc")]
    private static extern int inotify_init1(int flags);

    [DllImport("libc")]
    private static extern int inotify_add_watch(int queue, byte[] path, uint mask);

    [DllImport("libc")]
    private static extern nint read(int file, byte[] buffer, nint length);

    [DllImport("libc")]
    private static extern int close(int file);
}
