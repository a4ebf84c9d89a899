using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace ExpensiveOptBench.Runner;

/// <summary>A worker and all that it starts. On Unix they form a session, which outlives the worker and can still be ended.</summary>
internal static class ProcessFamily
{
    private const int SigKill = 9;

    /// <summary>Also takes the worker off the terminal, so that Ctrl-C reaches the runner alone.</summary>
    public static void Found()
    {
        if (!OperatingSystem.IsWindows())
        {
            _ = SetSid();
        }
    }

    /// <summary>Ends a worker's family, whether the worker is alive, dead or this very process.</summary>
    public static void End(Process head)
    {
        if (!OperatingSystem.IsWindows())
        {
            // The worker's own group goes first and at one stroke, so that it cannot record a child's death as a failure.
            var members = Members(head.Id);
            var self = head.Id == Environment.ProcessId;
            _ = self ? 0 : Kill(-head.Id, SigKill);
            members.FindAll(member => member.Group != head.Id).ForEach(member => _ = Kill(member.Id, SigKill));
            _ = self ? Kill(-head.Id, SigKill) : 0;
        }

        try
        {
            head.Kill(entireProcessTree: OperatingSystem.IsWindows() && head.Id != Environment.ProcessId);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or AggregateException)
        {
            // It has ended already.
        }
    }

    /// <summary>The memory of this process, and on Linux that of its family, which takes a millisecond to find.</summary>
    public static long ResidentBytes(bool withChildren) => withChildren && Members(Environment.ProcessId) is [_, ..] family
        ? family.Sum(member => member.Pages) * Environment.SystemPageSize
        : Environment.WorkingSet;

    // Those in the head's session, and their descendants, which may have begun sessions of their own.
    private static List<Member> Members(int head)
    {
        List<Member> all = OperatingSystem.IsLinux() ? [.. Directory.EnumerateDirectories("/proc").Select(Read).OfType<Member>()] : [];
        var family = all.FindAll(member => member.Session == head);
        for (var next = 0; next < family.Count; next++)
        {
            family.AddRange(all.FindAll(member => member.Parent == family[next].Id && member.Session != head));
        }

        return family;
    }

    private static Member? Read(string folder)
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
            return new(id, (int)Field(4), (int)Field(5), (int)Field(6), Field(24));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "setsid")]
    private static extern int SetSid();

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);

    private sealed record Member(int Id, int Parent, int Group, int Session, long Pages);
}
