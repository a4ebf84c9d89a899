using System.Diagnostics;
using System.Runtime.InteropServices;
using ExpensiveOptBench.Runner.Workers;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>A program in a job object of its own. A job ends as a whole, so one server in it keeps the rest too.</summary>
internal sealed class WindowsFamily(PlainProcess head, JobObject job, bool leavesServers) : ProgramFamily(head)
{
    public static ProgramFamily Launch(ProcessStartInfo start)
    {
        var head = new PlainProcess(start);
        var leavesServers = start.Environment.TryGetValue(ServerVariable, out var value) && value == "1";
        return JobObject.Around(head.Handle) is { } job ? new WindowsFamily(head, job, leavesServers) : new ProgramFamily(head);
    }

    public override Leftovers Survey(bool countsAll) =>
        new([.. job.Members().Select(id => $"process {id}")], HasServers(), job.ProcessorSeconds);

    protected override bool Kill(bool maySpare)
    {
        if (maySpare && Head.WaitForExit(TimeSpan.Zero) && HasServers())
        {
            return true;
        }

        job.Terminate();
        Await(2, () => job.Members().Count == 0);
        return false;
    }

    protected override bool HasServers() =>
        job.Members() is [_, ..] members && (leavesServers || members.Intersect(Listeners()).Any());

    protected override void Release()
    {
        job.Close();
        base.Release();
    }

    // A table is a count and then rows that end with the owner's id: MIB_TCPROW_OWNER_PID has 6 words, and its IPv6 twin 14.
    private static IEnumerable<int> Listeners() => new[] { (Family: 2, Words: 6), (Family: 23, Words: 14) }.SelectMany(kind =>
    {
        const int ListenersWithOwners = 3;
        var table = new int[1 << 16];
        var size = table.Length * sizeof(int);
        var rows = GetExtendedTcpTable(table, ref size, sort: false, kind.Family, ListenersWithOwners, 0) == 0 ? table[0] : 0;
        return Enumerable.Range(1, rows).Select(row => table[row * kind.Words]);
    });

    [DllImport("iphlpapi")]
    private static extern int GetExtendedTcpTable([Out] int[] table, ref int size, bool sort, int family, int kind, int reserved);
}
