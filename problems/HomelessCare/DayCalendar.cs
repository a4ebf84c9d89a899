using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>
/// Future times, filed by day in no order. Adding takes constant time, where a heap of thousands of residents would take most of
/// a replication. Times after the last day are never given back.
/// </summary>
internal sealed class DayCalendar(int days)
{
    // Each day is a linked list through the entries, of which 0 is the end.
    private readonly (int Newest, int Count)[] lists = new (int, int)[days + 1];
    private (double Time, int Next)[] entries = new (double, int)[1024];
    private int used;

    public void Clear()
    {
        Array.Clear(lists);
        used = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double time)
    {
        if (++used == entries.Length)
        {
            Array.Resize(ref entries, 2 * used);
        }

        ref var list = ref lists[double.ConvertToIntegerNative<int>(double.MinNative(time, days))];
        entries[used] = (time, list.Newest);
        list = (used, list.Count + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountOn(int day) => lists[day].Count;

    /// <summary>Removes a day's times, for a <c>foreach</c>. Times added meanwhile are left for the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cursor Take(int day)
    {
        var newest = lists[day].Newest;
        lists[day] = default;
        return new(entries, newest);
    }

    public struct Cursor((double Time, int Next)[] entries, int next)
    {
        public double Current { get; private set; }

        public readonly Cursor GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            var found = next != 0;
            (Current, next) = entries[next];
            return found;
        }
    }
}
