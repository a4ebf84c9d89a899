using System.Globalization;

namespace ExpensiveOptBench.Contracts.Time;

/// <summary>The signs that this process has been awake, as totals in seconds.</summary>
/// <param name="Processor">Used by all its threads.</param>
/// <param name="Collecting">Spent paused by the garbage collector, which includes a suspension that began in a pause.</param>
/// <param name="Threads">Spent by each thread on a core or in the queue for one. Only Linux tells this.</param>
internal sealed record Effort(double Processor, double Collecting, IReadOnlyDictionary<string, double> Threads)
{
    // Where the time in the queue is unknown, a collection is taken to have had at least this share of a core.
    private const double LeastShareOfCore = 0.1;

    public static Effort Measure() =>
        new(Environment.CpuUsage.TotalTime.TotalSeconds, GC.GetTotalPauseDuration().TotalSeconds, MeasureThreads());

    /// <summary>For how long the process has shown itself to be awake.</summary>
    public double SecondsSince(Effort earlier)
    {
        var (processor, collecting) = (Processor - earlier.Processor, Collecting - earlier.Collecting);
        if (Threads.Count == 0 || earlier.Threads.Count == 0)
        {
            return Math.Max(processor, Math.Min(collecting, processor / LeastShareOfCore));
        }

        // The thread that made a collection may have ended since.
        var busiest = Threads.Max(thread => thread.Value - earlier.Threads.GetValueOrDefault(thread.Key));
        return Math.Max(busiest, Math.Min(collecting, processor));
    }

    private static Dictionary<string, double> MeasureThreads()
    {
        Dictionary<string, double> threads = [];
        try
        {
            foreach (var thread in OperatingSystem.IsLinux() ? Directory.GetDirectories("/proc/self/task") : [])
            {
                if (Runnable(thread) is > 0 and var seconds)
                {
                    threads[thread] = seconds;
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without /proc, Linux is as any other system.
        }

        return threads;
    }

    // The file begins with the nanoseconds on a core, and those in the queue (the kernel's scheduler/sched-stats.rst).
    private static double Runnable(string thread)
    {
        Span<byte> buffer = stackalloc byte[80];
        try
        {
            using var file = File.OpenHandle(Path.Combine(thread, "schedstat"));
            ReadOnlySpan<byte> text = buffer[..RandomAccess.Read(file, buffer, 0)];
            var fields = text.Split((byte)' ');
            var total = 0.0;
            for (var field = 0; field < 2 && fields.MoveNext(); field++)
            {
                total += long.TryParse(text[fields.Current], CultureInfo.InvariantCulture, out var value) ? value * 1e-9 : 0;
            }

            return total;
        }
        catch (IOException)
        {
            // The thread has just ended.
            return 0;
        }
    }
}
