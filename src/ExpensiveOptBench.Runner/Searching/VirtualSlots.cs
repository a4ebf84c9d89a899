using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>
/// The simulated clock. Each flight takes its stated duration on the first worker that is free, and the optimiser takes no time,
/// so the order of arrival is the same on every machine. The caller does the simulating.
/// </summary>
/// <param name="count">The number of virtual workers.</param>
/// <param name="problem">States the durations.</param>
/// <param name="streamsKey">Fixes the run's random numbers.</param>
internal sealed class VirtualSlots(int count, ProblemSetup problem, ulong streamsKey) : ISlots
{
    private readonly PriorityQueue<int, double> freeFrom = new(Enumerable.Range(0, count).Select(worker => (worker, 0.0)));
    private readonly List<(Flight Flight, double Arrival)> inFlight = [];

    public int Count => count;

    public double ElapsedSeconds { get; set; }

    public IReadOnlyList<EvaluationRecord> Leftovers => [];

    public void Submit(Flight flight)
    {
        var duration = Duration(flight);
        freeFrom.TryDequeue(out var worker, out var free);
        var arrival = Math.Max(ElapsedSeconds, free) + duration;
        freeFrom.Enqueue(worker, arrival);
        inFlight.Add((flight, arrival));
    }

    public bool TryOpen() => true;

    // A tie goes to the earlier request.
    public Flight NextToArrive() => inFlight.MinBy(one => one.Arrival).Flight;

    public EvaluationRecord? Collect(Flight flight)
    {
        var place = inFlight.FindIndex(one => one.Flight == flight);
        ElapsedSeconds = Math.Max(ElapsedSeconds, inFlight[place].Arrival);
        inFlight.RemoveAt(place);
        return null;
    }

    public void Dispose()
    {
    }

    private double Duration(Flight flight)
    {
        double seconds;
        try
        {
            seconds = problem.Duration(flight.Point, flight.Fidelity, flight.Replication, streamsKey);
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException)
        {
            throw new RunEndedException($"The problem failed to state a duration: {Failures.Report(thrown)}");
        }

        return seconds > 0 && double.IsFinite(seconds)
            ? seconds
            : throw new RunEndedException(FormattableString.Invariant(
                $"The problem states a duration of {seconds} s for {flight.Point}. It must be finite and above 0."));
    }
}
