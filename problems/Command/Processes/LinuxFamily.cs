using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;
using ExpensiveOptBench.Results.Locking;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>A program's process group, all with its mark in their environment, and their descendants.</summary>
internal sealed class LinuxFamily : ProgramFamily
{
    private static readonly bool HasTerminal = ProcessStat.Of(Environment.ProcessId)?.HasTerminal == true;
    private static readonly long OwnStart = ProcessStat.Of(Environment.ProcessId)?.Start ?? 0;

    private readonly string mark;
    private readonly string? outputPipe;
    private readonly double began = AwakeClock.Seconds;
    private double nextLook = 0.25;
    private List<ProcessStat> spared = [];

    private LinuxFamily(IStartedProcess head, string mark)
        : base(head)
    {
        this.mark = mark;
        outputPipe = head.Output is PipeStream pipe
            ? new FileInfo($"/proc/self/fd/{pipe.SafePipeHandle.DangerousGetHandle()}").LinkTarget
            : null;
    }

    public static LinuxFamily Launch(ProcessStartInfo start)
    {
        // The name is the mark, so that a program that starts eob in turn passes on both marks.
        var name = $"EOB_PROGRAM_{Random.Shared.NextInt64():X}";
        start.Environment[name] = "1";
        var hasOwnGroup = GroupLeader.IsAvailable && !RunOutput.IsForeground;
        return new(hasOwnGroup ? new GroupLeader(start) : new PlainProcess(start), $"{name}=1");
    }

    public override Leftovers Survey(bool countsAll)
    {
        var members = Members();
        var holders = countsAll ? members : members.FindAll(HoldsOutput);
        return new(
            [.. holders.Select(holder => holder.Name).Distinct()],
            holders.Count > 0 && !holders.Except(LinuxServers.Among(members)).Any(),
            members.Sum(member => member.ProcessorSeconds));
    }

    // The head is stopped with its whole group. A group of another's making, such as that of `timeout`, has to be looked for.
    protected override bool HasPrompted()
    {
        var age = AwakeClock.Seconds - began;
        if (Head.WantsTerminal || !HasTerminal || age < nextLook || RunOutput.IsForeground)
        {
            return Head.WantsTerminal;
        }

        nextLook = age + Math.Min(age, 10);
        return Members().Any(member => member.IsStopped && Libc.IsTerminalStop(member.StopSignal));
    }

    protected override bool Kill(bool maySpare)
    {
        var isCutShort = !Head.WaitForExit(TimeSpan.Zero);
        var members = Members();
        if (maySpare && members.Count > 0)
        {
            // A server that has just been started needs a moment before it listens.
            Await(isCutShort ? 0 : 1, () =>
            {
                members = Members();
                spared = LinuxServers.Among(members);
                return !members.Except(spared).Any(member => member.IsBusy);
            });

            // The parts of a parallel solver also listen, so of a program that is cut short only idle daemons are spared.
            var program = ProcessStat.WithDescendants(members, member => member.Id == Head.Id);
            spared.RemoveAll(server => isCutShort && (program.Contains(server) || server.IsBusy || server.IsStopped));
        }

        // One that is killed may just have started another.
        bool IsClear(List<ProcessStat> now)
        {
            var kept = ProcessStat.WithDescendants(now, member => spared.Exists(server => server.Id == member.Id));
            var doomed = now.Except(kept).Select(member => member.Id).ToList();
            Libc.Signal(doomed, Libc.SigKill);
            return doomed.Count == 0;
        }

        if (!IsClear(members))
        {
            Await(2, () => IsClear(Members()));
        }

        Head.Kill();
        return spared.Count > 0;
    }

    protected override bool HasServers() => spared.Exists(server => ProcessStat.Of(server.Id)?.Start == server.Start);

    private static int LastId()
    {
        try
        {
            return int.Parse(File.ReadAllText("/proc/sys/kernel/ns_last_pid"), CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or FormatException)
        {
            return 0;
        }
    }

    private bool HoldsOutput(ProcessStat member) => outputPipe is not null && LinuxServers.OpenFiles(member).Contains(outputPipe);

    private List<ProcessStat> Members() => ProcessStat.WithDescendants(
        Candidates(),
        process => process.Id == Head.Id && process.Parent == Environment.ProcessId
            || process.Group == Head.Id
            || process.Start >= OwnStart && process.HasSetting(mark));

    // Ids are given out in order, so after a short program only the few since its own need a look, not the whole machine's.
    private List<ProcessStat> Candidates()
    {
        const int MostIds = 200, MostSeconds = 5;
        List<ProcessStat> found = [];
        var (next, isShort) = (Head.Id, AwakeClock.Seconds - began < MostSeconds);
        while (isShort && LastId() is var last && last >= Head.Id && last - Head.Id < MostIds)
        {
            if (next > last)
            {
                return found;
            }

            found.AddRange(Enumerable.Range(next, last + 1 - next).Select(ProcessStat.Of).OfType<ProcessStat>());
            next = last + 1;
        }

        return [.. ProcessStat.All()];
    }
}
