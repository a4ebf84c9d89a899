using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>The calls of Linux's C library that .NET does not offer.</summary>
internal static class Libc
{
    public const int SigInt = 2, SigKill = 9, SigTerm = 15, SigChild = 17;

    private const string ChangeFolder = "posix_spawn_file_actions_addchdir_np";

    public static bool CanSpawnInFolder => NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), ChangeFolder, out _);

    /// <summary>SIGTTIN, for a read, or SIGTTOU, for switching off the echo before a password.</summary>
    public static bool IsTerminalStop(int signal) => signal is 21 or 22;

    /// <summary>A negative id is that of a group.</summary>
    public static void Signal(IEnumerable<int> ids, int signal)
    {
        foreach (var id in ids)
        {
            _ = kill(id, signal);
        }
    }

    /// <summary>The new process's id.</summary>
    /// <param name="start">Its program, arguments, folder and environment.</param>
    /// <param name="streams">The descriptors that become its standard input, output and error.</param>
    public static int SpawnInOwnGroup(ProcessStartInfo start, int[] streams)
    {
        // Both structures are opaque, and have at most 336 bytes in glibc and musl.
        const short SetGroup = 2;
        var (actions, attributes) = (Marshal.AllocCoTaskMem(1024), Marshal.AllocCoTaskMem(1024));
        var words = Texts([start.FileName, .. start.ArgumentList]);
        var settings = Texts(start.Environment.Where(pair => pair.Value is not null).Select(pair => $"{pair.Key}={pair.Value}"));
        var folder = Marshal.StringToCoTaskMemUTF8(start.WorkingDirectory is "" ? "." : start.WorkingDirectory);
        int[] errors =
        [
            posix_spawn_file_actions_init(actions),
            .. streams.Select((from, to) => posix_spawn_file_actions_adddup2(actions, from, to)),
            posix_spawn_file_actions_addchdir_np(actions, folder),
            posix_spawnattr_init(attributes),
            posix_spawnattr_setflags(attributes, SetGroup),
        ];
        var (id, error) = (0, errors.Max());
        error = error != 0 ? error : posix_spawnp(out id, words[0], actions, attributes, words, settings);
        _ = (posix_spawn_file_actions_destroy(actions), posix_spawnattr_destroy(attributes));
        Array.ForEach([actions, attributes, folder, .. words, .. settings], Marshal.FreeCoTaskMem);
        return error == 0 ? id : throw new Win32Exception(error, $"{start.FileName}: {Marshal.GetPInvokeErrorMessage(error)}");
    }

    /// <summary>Waits until a child ends or stops, and returns its status; null if it is no longer a child.</summary>
    public static int? WaitForChange(int id)
    {
        const int AlsoStops = 2, Interrupted = 4;
        int status;
        while (waitpid(id, out status, AlsoStops) < 0)
        {
            if (Marshal.GetLastPInvokeError() != Interrupted)
            {
                return null;
            }
        }

        return status;
    }

    /// <summary>Has the kernel kill a group when a pipe's other end closes: F_SETOWN, F_SETSIG and O_ASYNC of fcntl(2).</summary>
    public static void KillWhenOtherEndCloses(SafeHandle end, int group)
    {
        const int SetFlags = 4, SetOwner = 8, SetSignal = 10, Asynchronous = 0x2000;
        var file = (int)end.DangerousGetHandle();
        _ = (fcntl(file, SetOwner, -group), fcntl(file, SetSignal, SigKill), fcntl(file, SetFlags, Asynchronous));
    }

    private static nint[] Texts(IEnumerable<string> texts) => [.. texts.Select(Marshal.StringToCoTaskMemUTF8), 0];

    [DllImport("libc")]
    private static extern int kill(int id, int signal);

    [DllImport("libc")]
    private static extern int fcntl(int file, int command, nint argument);

    [DllImport("libc", SetLastError = true)]
    private static extern int waitpid(int id, out int status, int options);

    [DllImport("libc")]
    private static extern int posix_spawnp(out int id, nint file, nint actions, nint attributes, nint[] words, nint[] settings);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_init(nint actions);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_adddup2(nint actions, int from, int to);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_addchdir_np(nint actions, nint folder);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_destroy(nint actions);

    [DllImport("libc")]
    private static extern int posix_spawnattr_init(nint attributes);

    [DllImport("libc")]
    private static extern int posix_spawnattr_setflags(nint attributes, short flags);

    [DllImport("libc")]
    private static extern int posix_spawnattr_destroy(nint attributes);
}
