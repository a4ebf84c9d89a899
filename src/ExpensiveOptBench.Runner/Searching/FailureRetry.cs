using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>Simulates a run's doubtful failures again, before the run is replayed.</summary>
internal static class FailureRetry
{
    /// <summary>
    /// Once one of them succeeds, its cause has passed, and the later ones with that cause are void: the optimiser chose them
    /// on false news, so they are simulated only if it asks for them again. One that fails again stays as it is, and charged.
    /// </summary>
    /// <exception cref="OutageException">The simulator is still out of order.</exception>
    public static void Run(Journal journal, RunState state, Simulator simulator)
    {
        var doubtful = journal.Records().OfType<EvaluationRecord>()
            .Select((evaluation, index) => (Index: (long)index, Evaluation: evaluation))
            .Where(one => state.Doubtful.Contains(one.Index));
        HashSet<(int, string)> passed = [];
        using var writer = new JournalWriter(journal, state.IntactLength);
        foreach (var (index, stored) in doubtful)
        {
            var failure = state.Corrections.GetValueOrDefault(index) ?? stored;
            if (passed.Contains(Cause(failure)))
            {
                writer.Append(new CorrectionRecord(index, null));
                continue;
            }

            var (result, overrun) = simulator.Simulate(Point.Of(failure.X), failure.Fidelity, failure.Replication);
            if (overrun is not null)
            {
                continue;
            }

            if (result.Error is null || Cause(result) != Cause(failure))
            {
                writer.Append(new CorrectionRecord(
                    index, result with { OptimiserSeconds = failure.OptimiserSeconds, ElapsedSeconds = failure.ElapsedSeconds }));
            }

            if (result.Error is null)
            {
                passed.Add(Cause(failure));
            }

            simulator.Watch(result);
        }

        simulator.Settle();
    }

    private static (int, string) Cause(EvaluationRecord failure) => (failure.Fidelity, FailureKind.Of(failure.Error!));
}
