using System.Diagnostics.CodeAnalysis;

namespace ExpensiveOptBench.Simulation;

/// <summary>
/// The future events of a discrete-event model, earliest first; events at the same time keep the order in which they were
/// scheduled. Keep one calendar and <see cref="Clear"/> it between replications: once grown, it allocates nothing.
/// </summary>
/// <typeparam name="TEvent">What happens: a number, an enum or a small struct.</typeparam>
public sealed class EventCalendar<TEvent>
{
    private readonly PriorityQueue<TEvent, Slot> events = new();
    private long scheduled;

    /// <summary>The number of events still to happen.</summary>
    public int Count => events.Count;

    /// <summary>The time of the earliest event, or infinity if there is none.</summary>
    public double NextTime => events.TryPeek(out _, out var slot) ? slot.Time : double.PositiveInfinity;

    /// <summary>Adds an event.</summary>
    /// <exception cref="ArgumentException">The time is NaN.</exception>
    public void Schedule(double time, TEvent happening)
    {
        if (double.IsNaN(time))
        {
            throw new ArgumentException("An event's time cannot be NaN.", nameof(time));
        }

        events.Enqueue(happening, new Slot(time, scheduled++));
    }

    /// <summary>Removes the earliest event; false if there is none.</summary>
    public bool TryNext(out double time, [MaybeNullWhen(false)] out TEvent happening)
    {
        var found = events.TryDequeue(out happening, out var slot);
        time = found ? slot.Time : double.PositiveInfinity;
        return found;
    }

    /// <summary>Drops every event and keeps the memory.</summary>
    public void Clear() => events.Clear();

    private readonly record struct Slot(double Time, long Order) : IComparable<Slot>
    {
        public int CompareTo(Slot other) => Time < other.Time ? -1 : Time > other.Time ? 1 : Order.CompareTo(other.Order);
    }
}
