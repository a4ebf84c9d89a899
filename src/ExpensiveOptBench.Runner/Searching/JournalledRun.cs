using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>Brings a run to its end from wherever its journal stands.</summary>
internal static class JournalledRun
{
    /// <exception cref="OutageException">The run has not ended.</exception>
    public static EndRecord Finish(Journal journal, Simulator simulator, Entrant entrant, Seeds seeds, WorkerActivity activity)
    {
        var state = new RunState(journal);
        if (state.MetOutage)
        {
            simulator.AwaitRecovery();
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
            using var log = new JournalLog(journal, state);
            if (Search.Attempt(simulator, entrant, seeds, log, activity) is { } end)
            {
                return end;
            }
        }

        return state.End;
    }
}
