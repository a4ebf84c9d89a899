using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.Hospital;

/// <summary>The admissions to one kind of bed and the releases from it, between the first and the last observed day.</summary>
internal sealed class BedLog(int firstDay, int lastDay)
{
    // An event is one integer: its time since the first day, in fixed point, with the lowest bit set for a release.
    private const int DayBits = 40;
    private const long Day = 1L << DayBits;

    private readonly double[] daily = new double[lastDay - firstDay + 1];
    private long[] events = new long[256], sorted = [];
    private int[] tally = [];
    private int count, occupiedAtStart;

    public void Clear() => (count, occupiedAtStart) = (0, 0);

    /// <summary>Logs a stay, and returns its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Occupy(double start, double days)
    {
        if (count + 2 > events.Length)
        {
            Array.Resize(ref events, 2 * events.Length);
        }

        Log(start - firstDay, 0);
        Log(start + days - firstDay, 1);
        return start + days;
    }

    /// <summary>The true occupancy at the start of each day.</summary>
    public int[] Census()
    {
        var logged = events[..count];
        return [.. daily.Select((_, day) => occupiedAtStart + logged.Where(entry => entry < day * Day).Sum(Change))];
    }

    /// <summary>
    /// BaBSim.Hospital's prediction for each day: the median of the occupancies just after the events nearest to that day, and 0
    /// for a day with no event.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Predictions()
    {
        var ordered = Sort();
        Array.Clear(daily);
        for (int next = 0, occupied = occupiedAtStart; next < ordered.Length;)
        {
            var day = (ordered[next] + (Day / 2)) >> DayBits;
            var (first, dayEnd) = (next, (day * Day) + (Day / 2));
            for (; next < ordered.Length && ordered[next] < dayEnd; next++)
            {
                ordered[next] = occupied += Change(ordered[next]);
            }

            daily[day] = Median(ordered[first..next]);
        }

        return daily;
    }

    private static int Change(long entry) => 1 - (2 * (int)(entry & 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Median(Span<long> notes)
    {
        if (notes.Length > 24)
        {
            notes.Sort();
        }
        else if (notes.Length > 2)
        {
            InsertionSort(notes);
        }

        return (notes[(notes.Length - 1) / 2] + notes[notes.Length / 2]) / 2.0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void InsertionSort(Span<long> values)
    {
        for (var i = 1; i < values.Length; i++)
        {
            var (value, place) = (values[i], i);
            for (; place > 0 && values[place - 1] > value; place--)
            {
                values[place] = values[place - 1];
            }

            values[place] = value;
        }
    }

    // Written without branches, which the processor could not predict.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Log(double time, int release)
    {
        var entry = (double.ConvertToIntegerNative<long>(time * (Day / 2)) * 2) + release;
        events[count] = entry;
        count += (ulong)entry < (ulong)((daily.Length - 1) * Day) ? 1 : 0;
        occupiedAtStart += (int)(entry >> 63) & (1 - (2 * release));
    }

    // A counting sort into slices of time leaves so little out of order that insertion finishes in linear time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<long> Sort()
    {
        if (sorted.Length < events.Length)
        {
            (sorted, tally) = (new long[events.Length], new int[(4 * events.Length) + 2]);
        }

        var shift = DayBits + int.Log2(daily.Length) + 1 - int.Log2((4 * count) + 1);
        var starts = tally.AsSpan(0, (int)((daily.Length * Day) >> shift) + 2);
        var logged = events.AsSpan(0, count);
        starts.Clear();
        foreach (var entry in logged)
        {
            starts[(int)(entry >> shift) + 1]++;
        }

        for (int slice = 0, total = 0; slice < starts.Length; slice++)
        {
            starts[slice] = total += starts[slice];
        }

        var ordered = sorted.AsSpan(0, count);
        foreach (var entry in logged)
        {
            ordered[starts[(int)(entry >> shift)]++] = entry;
        }

        InsertionSort(ordered);
        return ordered;
    }
}
