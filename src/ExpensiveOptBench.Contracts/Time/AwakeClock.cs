using System.Diagnostics;
using ExpensiveOptBench.Contracts.Time;

namespace ExpensiveOptBench.Contracts;

/// <summary>
/// The clock of all time limits. It stands still while the process is suspended or the machine sleeps, and runs on while the
/// process waits for a core, a garbage collection or another program.
/// </summary>
public static class AwakeClock
{
    private static readonly long Origin = Stopwatch.GetTimestamp();
    private static readonly double SecondsPerTick = 1.0 / Stopwatch.Frequency;
    private static readonly Pulse Pulse = Start();

    /// <summary>The seconds since some fixed moment, so only the difference of two readings means anything.</summary>
    public static double Seconds => Pulse.Read();

    /// <summary>Waits for something, as in <c>AwakeClock.Wait(limit, process.WaitForExit)</c>.</summary>
    /// <param name="limit">The time allowed, by this clock; null for no limit.</param>
    /// <param name="wait">Waits for at most the time that it is given, and says whether the thing has happened.</param>
    /// <returns>False if the limit passed first.</returns>
    public static bool Wait(TimeSpan? limit, Func<TimeSpan, bool> wait)
    {
        ArgumentNullException.ThrowIfNull(wait);
        var left = limit is { } allowed && allowed != Timeout.InfiniteTimeSpan ? allowed.TotalSeconds : double.PositiveInfinity;
        var deadline = Seconds + left;

        // The framework's waits take whole milliseconds that fit an int.
        while (!wait(TimeSpan.FromMilliseconds(Math.Clamp(Math.Ceiling(left * 1000), 0, int.MaxValue))))
        {
            left = deadline - Seconds;
            if (left <= 0)
            {
                return false;
            }
        }

        return true;
    }

    private static Pulse Start()
    {
        var pulse = new Pulse(static () => (Stopwatch.GetTimestamp() - Origin) * SecondsPerTick, Effort.Measure);
        new Thread(() => Beat(pulse)) { IsBackground = true, Priority = ThreadPriority.Highest, Name = "Awake clock" }.Start();
        return pulse;
    }

    private static void Beat(Pulse pulse)
    {
        while (true)
        {
            Thread.Sleep(TimeSpan.FromSeconds(Pulse.Interval));
            try
            {
                pulse.Beat();
            }
            catch (OutOfMemoryException)
            {
                // It is for the thread that took the memory to report this.
            }
        }
    }
}
