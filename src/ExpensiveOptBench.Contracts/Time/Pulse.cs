namespace ExpensiveOptBench.Contracts.Time;

/// <summary>
/// Finds the time for which a process was away. It beats steadily, and a long gap between two beats was spent away, except for
/// as much of it as the process's <see cref="Effort"/> explains. No signal would do, since a closed laptop sends none.
/// </summary>
/// <param name="elapsed">Seconds, whether awake or not.</param>
/// <param name="effort">What the process has done so far.</param>
internal sealed class Pulse(Func<double> elapsed, Func<Effort> effort)
{
    /// <summary>The seconds between two beats.</summary>
    public const double Interval = 0.2;

    // For this long after a beat, a reading needs no new one. That much of every gap counts, so the clock never runs backwards.
    private const double FreshSeconds = 0.25;
    private const double ShortestAbsence = 1;

    private readonly Lock gate = new();
    private Effort before = effort();
    private Effort? after;
    private volatile Mark last = new(elapsed(), Away: 0);

    /// <summary>The seconds spent awake.</summary>
    public double Read()
    {
        // The first thread to wake may be one that checks a deadline, so it does not leave the gap to the beating thread.
        var mark = last;
        var now = elapsed();
        return now - mark.Time <= FreshSeconds ? now - mark.Away : Beat();
    }

    /// <summary>Accounts for the time since the last beat, and returns the seconds spent awake.</summary>
    public double Beat()
    {
        lock (gate)
        {
            var now = elapsed();
            var done = effort();

            // Measuring may itself be held up, so the effort is taken from before the gap began until after it ended.
            var gap = now - last.Time;
            var away = gap < ShortestAbsence ? 0 : Math.Max(0, gap - Math.Max(FreshSeconds, done.SecondsSince(before)));
            last = new(now, last.Away + away);
            (before, after) = (after ?? before, done);
            return now - last.Away;
        }
    }

    private sealed record Mark(double Time, double Away);
}
