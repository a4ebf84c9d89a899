using System.Globalization;
using System.Runtime.InteropServices;
using ExpensiveOptBench.Results.Locking;
using static System.FormattableString;

namespace ExpensiveOptBench.Runner.Confining;

/// <summary>
/// Keeps the limits that hold for a whole sandbox, which the kernel offers only through control groups that an ordinary user
/// may not have. It reads the sandbox's own <c>/proc</c>, which lists the entry's processes and no others.
/// </summary>
internal sealed class SandboxWatch : IDisposable
{
    private const int IntervalMilliseconds = 50, SecondsToAppear = 30, SigKill = 9;

    // An empty file takes no room in the scratch space, but it does take the kernel's memory.
    private const int BytesPerFile = 4096;

    private readonly Allowance allowance;
    private volatile bool isOver;

    public SandboxWatch(int head, Allowance allowance, Action<string> onBreach)
    {
        this.allowance = allowance;
        new Thread(() => Keep(head, onBreach)) { IsBackground = true, Name = "Sandbox watch" }.Start();
    }

    public void Dispose() => isOver = true;

    // Until it has built the sandbox, its first process still sees an outer /proc.
    private static ProcessStat? FirstProcess(int head)
    {
        var depth = NumberedAs("/proc/self").Length + Sandbox.Depth;
        return ProcessStat.WithDescendants([.. ProcessStat.All()], process => process.Id == head).Find(process =>
            NumberedAs($"/proc/{process.Id}") is [.., "1"] ids && ids.Length == depth
            && NumberedAs($"/proc/{process.Id}/root/proc/1").Length == 1
            && Link($"/proc/{process.Id}/ns/pid") is { } own && own == Link($"/proc/{process.Id}/root/proc/1/ns/pid"));
    }

    private static string[] NumberedAs(string process) => Words(Read($"{process}/status"), "NSpid");

    private static string[] Words(string text, string key) => text.Split($"\n{key}:") is [_, var rest]
        ? rest[..rest.IndexOf('\n')].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
        : [];

    private static long? Bytes(string text, params string[] keys) => Words(text, keys[0]).Length == 0
        ? null
        : keys.Sum(key => Words(text, key) is [var count, ..] ? long.Parse(count, CultureInfo.InvariantCulture) << 10 : 0);

    // A process whose first thread has ended shows its memory only under the others.
    private static long Resident(string process) => Numbered($"{process}/task").Prepend(process)
        .Select(task => Bytes(Read($"{task}/status"), "RssAnon", "RssShmem", "VmSwap")).FirstOrDefault(size => size > 0) ?? 0;

    private static long Share(string process) =>
        Bytes(Read($"{process}/smaps_rollup"), "Pss_Anon", "Pss_Shmem", "SwapPss") ?? Resident(process);

    // Fields 14 to 17 of proc_pid_stat(5): its own ticks, and those of the children that it has collected.
    private static double ProcessorSeconds(string process) => Read($"{process}/stat") is { Length: > 0 } text
        ? text[(text.LastIndexOf(')') + 2)..].Split(' ')[11..15].Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture))
            / 100.0
        : 0;

    private static IEnumerable<string> Numbered(string folder) =>
        Unless(() => Directory.GetDirectories(folder), []).Where(path => char.IsAsciiDigit(Path.GetFileName(path)[0]));

    private static string Read(string path) => Unless(() => File.ReadAllText(path), "");

    private static string? Link(string path) => Unless(() => new FileInfo(path).LinkTarget, null);

    // A process may end at any moment.
    private static T Unless<T>(Func<T> read, T ifGone)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return ifGone;
        }
    }

    [DllImport("libc")]
    private static extern int kill(int id, int signal);

    [DllImport("libc")]
    private static extern int statvfs(byte[] path, [Out] long[] fields);

    private void Keep(int head, Action<string> onBreach)
    {
        var (deadline, first) = (AwakeClock.Seconds + SecondsToAppear, (ProcessStat?)null);
        for (Thread.Sleep(IntervalMilliseconds); !isOver; Thread.Sleep(IntervalMilliseconds))
        {
            first ??= FirstProcess(head);
            if (first is null && AwakeClock.Seconds > deadline)
            {
                onBreach("could not be held to its limits, since eob may not look into its sandbox through /proc.");
                return;
            }

            if (first is not null && ProcessStat.Of(first.Id)?.Start != first.Start)
            {
                return;
            }

            if (first is not null && Breach($"/proc/{first.Id}/root") is { } breach)
            {
                onBreach(breach);

                // With the first process, the kernel ends all the others.
                _ = kill(first.Id, SigKill);
                return;
            }
        }
    }

    private string? Breach(string root)
    {
        var (processes, memory) = (Numbered($"{root}/proc").ToList(), (long)allowance.MemoryMb << 20);

        // Resident sizes count a shared page once for each process. The exact shares are slow to read, and a fork shifts them.
        return processes.Sum(Resident) > memory && processes.Sum(Share) > memory && processes.Sum(Share) > memory
                ? Invariant($"needed more memory than the limit of {allowance.MemoryMb} MB (limits.memoryMb).")
            : allowance.ProcessorSeconds is { } seconds && processes.Sum(ProcessorSeconds) > seconds
                ? Invariant($"used more than {seconds} s of processor time (limits.optimiserSeconds).")
            : HasTooManyFiles(root + Sandbox.Scratch)
                ? Invariant($"made more files than fit in {allowance.DiskMb} MB, at 4 kB each (limits.diskMb).")
            : null;
    }

    // On 64-bit Linux, f_files and f_ffree are the sixth and seventh words of struct statvfs.
    private bool HasTooManyFiles(string scratch)
    {
        var fields = new long[32];
        return statvfs(System.Text.Encoding.UTF8.GetBytes(scratch + '\0'), fields) == 0
            && (fields[5] - fields[6]) * BytesPerFile > (long)allowance.DiskMb << 20;
    }
}
