using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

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

    /// <summary>The memory of this process, and on Linux that of its family, which takes milliseconds to find.</summary>
    public static long ResidentBytes(bool withChildren) =>
        withChildren && Members(Environment.ProcessId) is [_, ..] family
            ? family.Sum(member => member.Pages) * Environment.SystemPageSize
            : Environment.WorkingSet;

    private static List<Member> Members(int head) =>
        OperatingSystem.IsLinux()
            ? [.. Directory.EnumerateDirectories("/proc").Select(folder => Read(folder, head)).OfType<Member>()]
            : [];

    // Null if the process is not of the family, or has just ended.
    private static Member? Read(string folder, int head)
    {
        try
        {
            if (!int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var id))
            {
                return null;
            }

            // The fields of proc_pid_stat(5), from the third on; the second is a name that may hold spaces.
            var text = File.ReadAllText(Path.Combine(folder, "stat"));
            var fields = text[(text.LastIndexOf(')') + 2)..].Split(' ');
            long Field(int number) => long.Parse(fields[number - 3], CultureInfo.InvariantCulture);
            return Field(5) == head || File.ReadAllText(Path.Combine(folder, "environ")).Split('\0').Contains($"{Mark}={head}")
                ? new(id, (int)Field(5), Field(24))
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "setpgid")]
    private static extern int SetProcessGroup(int process, int group);

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);

    private sealed record Member(int Id, int Group, long Pages);
}
