using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>Brings a run to its end from wherever its journal stands.</summary>
internal static class JournalledRun
{
    /// <exception cref="OutageException">The run has not ended.</exception>
    /// <remarks><c>newSlots</c> makes each attempt's slots. It is null for a single slot on the real clock.</remarks>
    public static EndRecord Finish(
        Journal journal, Simulator simulator, SlotMaker? newSlots, Entrant entrant, Seeds seeds, WorkerActivity activity)
    {
        var state = new RunState(journal);
        var arrivals = new Arrivals(journal, keepsFailures: state is { MetOutage: false, RetriedEnd: null, Doubtful.Count: 0 });
        if (newSlots is null && state.End is null && arrivals.Leftovers.Count > 0)
        {
            journal.Append(arrivals.Leftovers);
            state = new RunState(journal);
        }

        if (state.MetOutage)
        {
            simulator.AwaitRecovery();

            // Flights that began before the outage may have succeeded after its first failures, a few between each two.
            state.WidenDoubt(Simulator.FirstSuspicion * ((newSlots?.Count ?? 1) - 1));
        }

        if (state.Doubtful.Count > 0)
        {
            FailureRetry.Run(journal, state, simulator);
            state = new RunState(journal);
        }

        // A retry that has changed nothing must not restart an optimiser that does not repeat itself.
        if (state is { End: null, RetriedEnd: { Status: Status.Ok } same })
        {
            journal.Append(same);
            return same;
        }

        for (; state.End is null; state = new RunState(journal))
        {
            EndRecord? end;
            using (var log = new JournalLog(journal, state))
            using (var slots = newSlots?.Make(arrivals))
            {
                end = Search.Attempt(simulator, slots, entrant, seeds, log, activity);
            }

            // What arrived for a run that has failed waits for a retry.
            if (end is null or { Status: Status.Ok })
            {
                Arrivals.Delete(journal);
            }

            if (end is not null)
            {
                return end;
            }

            arrivals = new(journal, keepsFailures: true);
        }

        return state.End;
    }
}
