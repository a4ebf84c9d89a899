namespace ExpensiveOptBench.Problems.Command;

/// <summary>
/// The standard output of a program that has ended. While a child holds it open, the last line may not be the result.
/// </summary>
internal sealed class HeldOutput(ProgramFamily family, OutputTail output)
{
    /// <summary>Without a time limit, this long with no work and no print means that nothing more will come.</summary>
    public const int IdleSeconds = 20;

    private const double ServerIdleSeconds = 1, BusyShareOfCore = 0.05;

    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(500);

    private Leftovers? seen;
    private long printed;
    private double looked = AwakeClock.Seconds;
    private double idle;

    private string Holder => seen?.Names is [_, ..] names ? $"a process ({string.Join(", ", names)})" : "a process";

    /// <summary>Whether the output has closed, or is held only by idle servers, which will never close it.</summary>
    /// <param name="left">What remains of the time limit, if there is one.</param>
    public bool AwaitRelease(TimeSpan? left)
    {
        var isReleased = false;
        AwakeClock.Wait(left < LookInterval ? LookInterval : left, time =>
        {
            isReleased = output.HasEnded(time < LookInterval ? time : LookInterval) || IsLeftToServers();
            return isReleased || left is null && idle >= IdleSeconds && !RunOutput.IsForeground;
        });
        return isReleased;
    }

    public override string ToString() =>
        $"It had ended, but {Holder} that it started still held its standard output open. End the script with `wait` to wait "
            + "for a solver, or start a daemon with `>/dev/null`.";

    private bool IsLeftToServers()
    {
        var (now, seconds, before) = (family.Survey(), AwakeClock.Seconds - looked, seen);
        var isIdle = before is not null && printed == output.Count
            && now.ProcessorSeconds - before.ProcessorSeconds <= BusyShareOfCore * seconds;
        (seen, printed, looked, idle) = (now, output.Count, looked + seconds, isIdle ? idle + seconds : 0);
        if (before is null && !now.AreServers)
        {
            RunOutput.Log.WriteLine($"eob: The program has ended. Waiting for {Holder} that still holds its standard output.");
        }

        return now.AreServers && idle >= ServerIdleSeconds;
    }
}
