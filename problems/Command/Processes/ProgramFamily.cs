using System.ComponentModel;
using System.Diagnostics;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>What a program has left running.</summary>
/// <param name="Names">Of the processes that may still write its result.</param>
/// <param name="AreServers">Whether all of those are servers.</param>
/// <param name="ProcessorSeconds">Grows while any of the family works.</param>
internal sealed record Leftovers(IReadOnlyList<string> Names, bool AreServers, double ProcessorSeconds);

/// <summary>
/// A started program and all that it starts. This base class knows only the first process and its descendants, which is all
/// that macOS tells.
/// </summary>
internal class ProgramFamily(IStartedProcess head)
{
    /// <summary>In a process's environment, it asks that the process be treated as a server.</summary>
    public const string ServerVariable = "EOB_SERVER";

    // A script that leaves a new server at every evaluation has a leak, and does not mean them to be used again.
    private const int MostWithServers = 8;

    // Ending a whole job from outside may reach the program a moment before it reaches us. Waiting keeps that from being
    // stored as the program's own failure.
    private static readonly TimeSpan WaitForSignal = TimeSpan.FromMilliseconds(300);
    private static readonly List<ProgramFamily> WithServers = [];

    public IStartedProcess Head => head;

    /// <summary>Whether <see cref="End"/> has left servers running.</summary>
    public bool HasSpared { get; private set; }

    /// <exception cref="Win32Exception">It could not be started.</exception>
    public static ProgramFamily Start(ProcessStartInfo start) =>
        OperatingSystem.IsLinux() ? LinuxFamily.Launch(start)
        : OperatingSystem.IsWindows() ? WindowsFamily.Launch(start)
        : new(new PlainProcess(start));

    /// <summary>Why it cannot go on, as the rest of a sentence about the program; null unless it has prompted.</summary>
    public string? Prompt() =>
        HasPrompted()
            ? "asked for input on the terminal (/dev/tty), as ssh, sudo and git do for a password and a debugger does for a "
                + "command. Nobody can answer during a study: give it a key or a batch option, or debug it with --foreground."
            : null;

    /// <summary>That of the first process, once it has ended.</summary>
    public int ExitCode()
    {
        Thread.Sleep(head.ExitCode is 128 + 2 or 128 + 9 or 128 + 15 ? WaitForSignal : TimeSpan.Zero);
        return head.ExitCode;
    }

    /// <param name="countsAll">Whether those that do not hold its standard output count too.</param>
    public virtual Leftovers Survey(bool countsAll) => new([], AreServers: false, 0);

    /// <summary>
    /// Ends them all but the servers, which later evaluations may count on, and which end with this process. Call it once.
    /// </summary>
    public void End()
    {
        bool maySpare;
        lock (WithServers)
        {
            foreach (var gone in WithServers.Where(family => !family.HasServers()).ToList())
            {
                WithServers.Remove(gone);
                gone.Release();
            }

            maySpare = WithServers.Count < MostWithServers;
        }

        HasSpared = Kill(maySpare);
        if (!HasSpared)
        {
            Release();
            return;
        }

        lock (WithServers)
        {
            WithServers.Add(this);
        }
    }

    protected virtual bool HasPrompted() => head.WantsTerminal;

    /// <summary>Returns once they have ended, and says whether servers were spared.</summary>
    protected virtual bool Kill(bool maySpare)
    {
        head.Kill();
        return false;
    }

    /// <summary>Whether any that were spared still run.</summary>
    protected virtual bool HasServers() => false;

    protected virtual void Release() => head.Dispose();

    /// <summary>Asks again and again, until the answer is yes or the time is up.</summary>
    protected static void Await(double seconds, Func<bool> isDone)
    {
        var (deadline, pause) = (AwakeClock.Seconds + seconds, 1);
        while (!isDone() && AwakeClock.Seconds < deadline)
        {
            Thread.Sleep(pause);
            pause = Math.Min(2 * pause, 50);
        }
    }
}
