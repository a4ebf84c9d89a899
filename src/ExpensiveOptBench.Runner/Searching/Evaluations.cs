using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>Gets a run its results: from the earlier attempt's log while that lasts, and then from the simulator.</summary>
/// <param name="simulator">The problem.</param>
/// <param name="slots">Null where each replication is simulated in its turn.</param>
/// <param name="run">The run's account.</param>
/// <param name="log">The run's log.</param>
internal sealed class Evaluations(Simulator simulator, ISlots? slots, RunAccount run, IRunLog log)
{
    private bool isLive;

    /// <summary>With nothing to replay, flights start as soon as they are submitted.</summary>
    public void Begin()
    {
        slots?.ElapsedSeconds = run.ElapsedSeconds;
        if (log.Earlier is null && slots is not { Leftovers.Count: > 0 })
        {
            GoLive();
        }
    }

    /// <summary>The pending flight whose result comes next. In a replay, that is the one that came next before.</summary>
    public Flight NextToArrive(List<Flight> pending)
    {
        for (; !isLive && run.NextPaid() is { } paid; log.Advance())
        {
            if ((slots!.NextToArrive() ?? pending.Find(flight => flight.IsAnsweredBy(paid))) is { } next)
            {
                return next;
            }

            DivergeUnlessVoid();
        }

        GoLive();
        return slots!.NextToArrive()!;
    }

    /// <summary>The earlier attempt's answer to a flight; null if that attempt has no more.</summary>
    public EvaluationRecord? Replay(Flight flight)
    {
        for (; !isLive && run.NextPaid() is { } paid; log.Advance())
        {
            if (flight.IsAnsweredBy(paid))
            {
                return paid;
            }

            DivergeUnlessVoid();
        }

        GoLive();
        return null;
    }

    /// <summary>Logs a flight's result, and returns it.</summary>
    /// <param name="flight">The flight.</param>
    /// <param name="paid">What <see cref="Replay"/> gave for it.</param>
    /// <param name="thinking">The optimiser's time since the result before.</param>
    public EvaluationRecord Settle(Flight flight, EvaluationRecord? paid, double thinking)
    {
        var arrived = slots?.Collect(flight);
        if (paid is not null && !log.IsVoid)
        {
            slots?.ElapsedSeconds = paid.ElapsedSeconds ?? run.ElapsedSeconds;
            log.Append(paid);
            log.Advance();
            return paid;
        }

        var (result, overrun) = simulator.Simulate(flight.Point, flight.Fidelity, flight.Replication, arrived);
        result = overrun is null
            ? result with { OptimiserSeconds = thinking, ElapsedSeconds = slots?.ElapsedSeconds }
            : throw new RunEndedException(overrun, Status.Timeout);
        if (paid is not null)
        {
            log.Correct(result);
            log.Advance();
        }

        log.Append(result);
        simulator.Watch(result);
        return result;
    }

    /// <summary>Makes sure that nothing paid for has been left out, and that the last failures were no outage.</summary>
    public void End()
    {
        for (; run.NextPaid() is not null; log.Advance())
        {
            DivergeUnlessVoid();
        }

        if (slots is { Leftovers.Count: > 0 })
        {
            throw new DivergedException();
        }

        simulator.Settle();
    }

    private void GoLive()
    {
        if (!isLive)
        {
            isLive = slots?.TryOpen() != false ? true : throw new DivergedException();
            log.CatchUp();
        }
    }

    private void DivergeUnlessVoid()
    {
        if (!log.IsVoid)
        {
            throw new DivergedException();
        }
    }
}

/// <summary>An optimiser has asked for something else than in the earlier attempt.</summary>
internal sealed class DivergedException : Exception;
