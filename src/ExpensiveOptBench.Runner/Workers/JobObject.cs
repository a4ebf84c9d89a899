using System.Runtime.InteropServices;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>
/// What Windows has in place of a process group. This process holds its only handle, so however this process ends, Windows then
/// ends all in the job.
/// </summary>
internal sealed class JobObject
{
    private const int BasicAccounting = 1, ProcessIdList = 3, ExtendedLimitInformation = 9;
    private const uint BreakawayOk = 0x800, KillOnJobClose = 0x2000;

    private readonly nint handle;

    private JobObject(nint handle) => this.handle = handle;

    /// <summary>The processor time of all that is or was in the job.</summary>
    public double ProcessorSeconds
    {
        get
        {
            // JOBOBJECT_BASIC_ACCOUNTING_INFORMATION begins with the user and the kernel time.
            var times = Query(BasicAccounting, 6);
            return (times[0] + times[1]) / (double)TimeSpan.TicksPerSecond;
        }
    }

    /// <summary>A job for a process and all that it will start; null if that is refused.</summary>
    public static JobObject? Around(nint process)
    {
        // A program that asks to leave the job may do so, since it would otherwise fail to start.
        var limits = new ExtendedLimits { Basic = new() { Flags = KillOnJobClose | BreakawayOk } };
        var job = CreateJobObjectW(0, 0);
        if (job != 0
            && SetInformationJobObject(job, ExtendedLimitInformation, ref limits, Marshal.SizeOf<ExtendedLimits>())
            && AssignProcessToJobObject(job, process))
        {
            return new(job);
        }

        _ = job != 0 && CloseHandle(job);
        return null;
    }

    /// <summary>The ids of the processes that are in it now.</summary>
    public List<int> Members()
    {
        // JOBOBJECT_BASIC_PROCESS_ID_LIST: two counts of 32 bits, of which the second is the list's, and ids of a pointer's size.
        var list = Query(ProcessIdList, 1024);
        var ids = MemoryMarshal.Cast<long, nint>(list.AsSpan(1))[..(int)(list[0] >> 32)];
        return [.. ids.ToArray().Select(id => (int)id)];
    }

    /// <summary>Tells all in the job to end, which takes them a moment.</summary>
    public void Terminate() => _ = TerminateJobObject(handle, 1);

    public void Close() => _ = CloseHandle(handle);

    [DllImport("kernel32")]
    private static extern nint CreateJobObjectW(nint attributes, nint name);

    [DllImport("kernel32")]
    private static extern bool SetInformationJobObject(nint job, int kind, ref ExtendedLimits limits, int length);

    [DllImport("kernel32")]
    private static extern bool QueryInformationJobObject(nint job, int kind, [Out] long[] answer, int length, nint written);

    [DllImport("kernel32")]
    private static extern bool AssignProcessToJobObject(nint job, nint process);

    [DllImport("kernel32")]
    private static extern bool TerminateJobObject(nint job, uint exitCode);

    [DllImport("kernel32")]
    private static extern bool CloseHandle(nint handle);

    private long[] Query(int kind, int words)
    {
        var answer = new long[words];
        _ = QueryInformationJobObject(handle, kind, answer, words * sizeof(long), 0);
        return answer;
    }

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
