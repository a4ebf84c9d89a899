using System.Runtime.InteropServices;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>What Windows has in place of a process group.</summary>
internal static class WindowsFamily
{
    private const int ExtendedLimitInformation = 9;
    private const uint BreakawayOk = 0x800, KillOnJobClose = 0x2000;
    private const nint ThisProcess = -1;

    /// <summary>
    /// Puts this process, and so all that it will start, in a job object whose only handle it holds. Windows closes that handle
    /// however the process ends, and then ends the rest. Elsewhere, or if a job is refused, nothing changes.
    /// </summary>
    public static void EndWithThisProcess()
    {
        if (!OperatingSystem.IsWindows())
        {
            return;
        }

        // A program that asks to leave the job may do so, since it would otherwise fail to start.
        var limits = new ExtendedLimits { Basic = new() { Flags = KillOnJobClose | BreakawayOk } };
        var job = CreateJobObjectW(0, 0);
        _ = job != 0
            && SetInformationJobObject(job, ExtendedLimitInformation, ref limits, Marshal.SizeOf<ExtendedLimits>())
            && AssignProcessToJobObject(job, ThisProcess);
    }

    /// <summary>Programs started later inherit this, so that no simulator's death by Ctrl-C is stored as its failure.</summary>
    public static void IgnoreCtrlC() => _ = SetConsoleCtrlHandler(0, add: true);

    [DllImport("kernel32")]
    private static extern nint CreateJobObjectW(nint attributes, nint name);

    [DllImport("kernel32")]
    private static extern bool SetInformationJobObject(nint job, int kind, ref ExtendedLimits limits, int length);

    [DllImport("kernel32")]
    private static extern bool AssignProcessToJobObject(nint job, nint process);

    [DllImport("kernel32")]
    private static extern bool SetConsoleCtrlHandler(nint handler, bool add);

    // JOBOBJECT_BASIC_LIMIT_INFORMATION
    [StructLayout(LayoutKind.Sequential)]
    private struct BasicLimits
    {
        public long ProcessTime, JobTime;
        public uint Flags;
        public nuint LeastWorkingSet, MostWorkingSet;
        public uint Processes;
        public nuint Affinity;
        public uint Priority, SchedulingClass;
    }

    // JOBOBJECT_EXTENDED_LIMIT_INFORMATION
    [StructLayout(LayoutKind.Sequential)]
    private struct ExtendedLimits
    {
        public BasicLimits Basic;
        public ulong Reads, Writes, Others, BytesRead, BytesWritten, OtherBytes;
        public nuint ProcessMemory, JobMemory, PeakProcessMemory, PeakJobMemory;
    }
}
