using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using ExpensiveOptBench.Results.Locking;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>
/// A worker and all that it starts. On Unix they form a process group. A session would hold them more tightly, but Linux
/// schedules each session on its own, and workers would ignore <c>nice</c>; so those that leave the group are found by a mark
/// in their environment. On Windows they form a job object.
/// </summary>
internal static class ProcessFamily
{
    private const string Mark = "EOB_WORKER";
    private const int SigKill = 9;

    // A registration lasts while it is referred to.
    private static readonly List<PosixSignalRegistration> Registrations = [];

    /// <summary>Also takes the worker out of the terminal's foreground, so that Ctrl-C reaches the runner alone.</summary>
    public static void Found()
    {
        Environment.SetEnvironmentVariable(Mark, $"{Environment.ProcessId}");
        if (OperatingSystem.IsWindows())
        {
            WindowsFamily.EndWithThisProcess();
            WindowsFamily.IgnoreCtrlC();
        }
        else
        {
            _ = SetProcessGroup(0, 0);
        }
    }

    /// <summary>
    /// When one of a background group uses the terminal, the system stops them all, and so would stop the worker's watchdog.
    /// The worker is told instead. Programs that it starts do not inherit that.
    /// </summary>
    public static void OnPrompt(Action tell)
    {
        foreach (var signal in OperatingSystem.IsWindows() ? [] : new[] { PosixSignal.SIGTTIN, PosixSignal.SIGTTOU })
        {
            Registrations.Add(PosixSignalRegistration.Create(signal, context =>
            {
                context.Cancel = true;
                tell();
            }));
        }
    }

    /// <summary>Ends a worker's family, whether the worker is alive, dead or this very process.</summary>
    public static void End(Process head)
    {
        var self = head.Id == Environment.ProcessId;
        if (!OperatingSystem.IsWindows())
        {
            // The group goes at one stroke, and first if it can, so that the worker cannot record a child's death as a failure.
            var strays = Members(head.Id).Where(member => member.Group != head.Id).Select(member => member.Id).ToList();
            foreach (var target in self ? strays.Append(-head.Id) : strays.Prepend(-head.Id))
            {
                _ = Kill(target, SigKill);
            }
        }

        try
        {
            head.Kill(entireProcessTree: OperatingSystem.IsWindows() && !self);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or AggregateException)
        {
            // It has ended already.
        }
    }

    /// <summary>Whether this process holds more memory than a limit.</summary>
    /// <param name="bytes">The limit.</param>
    /// <param name="withChildren">Whether, on Linux, its family counts too, which takes milliseconds to find.</param>
    public static bool Exceeds(long bytes, bool withChildren)
    {
        if (!withChildren || Members(Environment.ProcessId) is not [_, ..] members)
        {
            return Environment.WorkingSet > bytes;
        }

        // A worker that this one has started keeps the limit for its own family.
        var family = members.Except(ProcessStat.WithDescendants(members, IsAnotherWorker)).ToList();

        // Resident sizes count a shared page once for each process, so they are an upper bound. The exact shares make the kernel
        // walk the page tables, and are read twice because a fork or an exit between two processes' turns shifts them.
        return family.Sum(member => member.ResidentBytes) > bytes && family.Sum(Share) > bytes && family.Sum(Share) > bytes;
    }

    private static bool IsAnotherWorker(ProcessStat member) =>
        member.Id != Environment.ProcessId && member.Read("cmdline").Split('\0').Contains(StudyWorker.Argument);

    // The proportional set size of proc_pid_smaps(5), in which each of the n processes that share a page has 1/n of it.
    private static long Share(ProcessStat member) =>
        member.Read("smaps_rollup").Split("\nPss:") is [_, var rest]
            ? long.Parse(rest.AsSpan(0, rest.IndexOf('k')), CultureInfo.InvariantCulture) << 10
            : ProcessStat.Of(member.Id)?.ResidentBytes ?? 0;

    private static List<ProcessStat> Members(int head) => ProcessStat.WithDescendants(
        [.. ProcessStat.All()], process => process.Group == head || process.HasSetting($"{Mark}={head}"));

    [DllImport("libc", EntryPoint = "setpgid")]
    private static extern int SetProcessGroup(int process, int group);

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);
}
