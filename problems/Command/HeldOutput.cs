namespace ExpensiveOptBench.Problems.Command;

/// <summary>
/// The output of a program that has ended. While a child holds its standard output open, the last line may not be the result. A
/// file can be opened again at any time, so it is finished only when no child is left.
/// </summary>
internal sealed class HeldOutput(ProgramFamily family, OutputTail output, OutputTail errors, bool answersInFiles)
{
    /// <summary>Without a time limit, this long with no work and no print means that nothing more will come.</summary>
    public const int IdleSeconds = 20;

    private const double ServerIdleSeconds = 1, BusyShareOfCore = 0.05;

    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(500);

    private readonly double began = AwakeClock.Seconds;
    private Leftovers? seen;
    private bool hasSaidSo;
    private long printed;
    private double looked = AwakeClock.Seconds;
    private double idle;
    private TimeSpan pause = TimeSpan.FromMilliseconds(5);

    private string Holder => seen?.Names is [_, ..] names ? $"a process ({string.Join(", ", names)})" : "a process";

    /// <summary>Whether the output has closed, or is held only by idle servers, which will never close it.</summary>
    /// <param name="left">What remains of the time limit, if there is one.</param>
    public bool AwaitRelease(TimeSpan? left)
    {
        var isReleased = false;
        AwakeClock.Wait(left < LookInterval ? LookInterval : left, time =>
        {
            isReleased = IsFinished(time < LookInterval ? time : LookInterval) || IsLeftToServers();
            return isReleased || left is null && idle >= IdleSeconds && !RunOutput.IsForeground;
        });
        return isReleased;
    }

    public override string ToString() => answersInFiles
        ? $"It had ended, but {Holder} that it started was still running, and could still write the files to read. End the "
            + $"script with `wait` to wait for a solver, stop a helper, or start a daemon with {ProgramFamily.ServerVariable}=1."
        : $"It had ended, but {Holder} that it started still held its standard output open. End the script with `wait` to wait "
            + "for a solver, or start a daemon with `>/dev/null`.";

    // Where the system does not list a program's children, the error output is the other sign of them.
    private bool IsFinished(TimeSpan time)
    {
        if (!output.HasEnded(time) || answersInFiles && !errors.HasEnded(time))
        {
            return false;
        }

        if (!answersInFiles || family.Survey(countsAll: true).Names.Count == 0)
        {
            return true;
        }

        Thread.Sleep(pause < time ? pause : time);
        pause = pause < LookInterval ? 2 * pause : pause;
        return false;
    }

    private bool IsLeftToServers()
    {
        var (now, seconds, before) = (family.Survey(answersInFiles), AwakeClock.Seconds - looked, seen);
        var isIdle = before is not null && printed == output.Count
            && now.ProcessorSeconds - before.ProcessorSeconds <= BusyShareOfCore * seconds;
        (seen, printed, looked, idle) = (now, output.Count, looked + seconds, isIdle ? idle + seconds : 0);
        if (!hasSaidSo && !now.AreServers && AwakeClock.Seconds - began >= LookInterval.TotalSeconds)
        {
            hasSaidSo = true;
            var reason = answersInFiles ? "could still write the files to read" : "still holds its standard output";
            RunOutput.Log.WriteLine($"eob: The program has ended. Waiting for {Holder} that {reason}.");
        }

        return now.AreServers && idle >= ServerIdleSeconds;
    }
}
