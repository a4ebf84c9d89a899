using System.Runtime.ExceptionServices;
using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>
/// Slots that really simulate at once, each attended by a thread. A slot takes its next flight and stores its result by itself,
/// so neither waits while the optimiser thinks.
/// </summary>
/// <param name="count">How many there are.</param>
/// <param name="simulate">Makes a flight in the slot of the given number. It is called from that slot's thread.</param>
/// <param name="arrivals">Keeps each result until the job has journalled it.</param>
internal sealed class RealSlots(int count, Func<int, Flight, EvaluationRecord> simulate, Arrivals arrivals) : ISlots
{
    // Simulators that recurse deeply get as much stack as they would on a main thread.
    private const int StackSize = 8 << 20;

    private readonly object gate = new();
    private readonly List<Flight> queued = [];
    private readonly List<(Flight Flight, EvaluationRecord Result)> arrived = [];
    private readonly List<Thread> threads = [];
    private ExceptionDispatchInfo? fault;
    private double origin = AwakeClock.Seconds;
    private int busy;
    private bool isOpen, isEnding;

    public int Count => count;

    public double ElapsedSeconds
    {
        get => AwakeClock.Seconds - origin;
        set => origin = AwakeClock.Seconds - value;
    }

    public IReadOnlyList<EvaluationRecord> Leftovers => isOpen ? [] : arrivals.Leftovers;

    public void Submit(Flight flight)
    {
        lock (gate)
        {
            queued.Add(flight);
            Staff();
        }
    }

    public bool TryOpen()
    {
        lock (gate)
        {
            List<(Flight Flight, EvaluationRecord)> answered = [];
            foreach (var result in Leftovers)
            {
                var flight = queued.Find(one => one.IsAnsweredBy(result) && !answered.Exists(pair => pair.Flight == one));
                if (flight is null)
                {
                    return false;
                }

                answered.Add((flight, result));
            }

            answered.ForEach(pair => queued.Remove(pair.Flight));
            arrived.AddRange(answered);
            isOpen = true;
            Staff();
            return true;
        }
    }

    public Flight? NextToArrive()
    {
        lock (gate)
        {
            return isOpen ? arrived[AwaitArrival(_ => true)].Flight : null;
        }
    }

    public EvaluationRecord? Collect(Flight flight)
    {
        lock (gate)
        {
            if (!isOpen)
            {
                queued.Remove(flight);
                return null;
            }

            var place = AwaitArrival(one => one == flight);
            var result = arrived[place].Result;
            arrived.RemoveAt(place);
            return result;
        }
    }

    /// <summary>Drops the flights that have not started, and lets the others finish, since they are being paid for.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isEnding = true;
            Monitor.PulseAll(gate);
        }

        threads.ForEach(thread => thread.Join());
        arrivals.Dispose();
    }

    private int AwaitArrival(Predicate<Flight> isWanted)
    {
        int place;
        while ((place = arrived.FindIndex(pair => isWanted(pair.Flight))) < 0)
        {
            fault?.Throw();
            Monitor.Wait(gate);
        }

        return place;
    }

    // A slot costs a copy of the problem, so it is set up only once there is work for it.
    private void Staff()
    {
        while (isOpen && threads.Count < Math.Min(count, busy + queued.Count))
        {
            var slot = threads.Count;
            threads.Add(new(() => Attend(slot), StackSize) { IsBackground = true });
            threads[^1].Start();
        }

        Monitor.PulseAll(gate);
    }

    private void Attend(int slot)
    {
        try
        {
            while (Take() is { } flight)
            {
                var result = simulate(slot, flight);
                lock (gate)
                {
                    arrivals.Append(result);
                    arrived.Add((flight, result));
                    busy--;
                    Monitor.PulseAll(gate);
                }
            }
        }
        catch (Exception error)
        {
            lock (gate)
            {
                (fault, isEnding) = (fault ?? ExceptionDispatchInfo.Capture(error), true);
                Monitor.PulseAll(gate);
            }
        }
    }

    private Flight? Take()
    {
        lock (gate)
        {
            while (!isEnding && queued.Count == 0)
            {
                Monitor.Wait(gate);
            }

            if (isEnding)
            {
                return null;
            }

            var flight = queued[0];
            queued.RemoveAt(0);
            busy++;
            return flight;
        }
    }
}
