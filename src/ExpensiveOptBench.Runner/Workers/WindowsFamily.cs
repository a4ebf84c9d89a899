using System.Runtime.InteropServices;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>Ties the programs that this process starts to it, on Windows.</summary>
internal static class WindowsFamily
{
    private const nint ThisProcess = -1;

    /// <summary>Puts this process, and so all that it will start, in a job object. Elsewhere nothing changes.</summary>
    public static void EndWithThisProcess() => _ = OperatingSystem.IsWindows() ? JobObject.Around(ThisProcess) : null;

    /// <summary>Programs started later inherit this, so that no simulator's death by Ctrl-C is stored as its failure.</summary>
    public static void IgnoreCtrlC() => _ = SetConsoleCtrlHandler(0, add: true);

    [DllImport("kernel32")]
    private static extern bool SetConsoleCtrlHandler(nint handler, bool add);
}
