using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>What a folder holds of one run. A journal, where there is one, is newer than the tables.</summary>
internal sealed class StoredRun
{
    private readonly RunState? state;
    private readonly RunRow? row;

    public StoredRun(RunKey run, JournalFolder journals, StoredRuns tables)
    {
        state = File.Exists(journals.Of(run).Path) ? new RunState(journals.Of(run)) : null;
        row = state is null ? tables.Find(run) : null;
    }

    /// <summary>Null while the run is unfinished.</summary>
    public string? Status => state is null ? row?.Status : state.End?.Status;

    public bool HasJournal => state is not null;

    public bool IsOnlyInTables => row is not null;

    public bool HasFailed => Status is Results.Status.Failed or Results.Status.Timeout;

    public bool HasFailedEvaluations => (state?.Failures ?? row?.FailedEvaluations) > 0;

    public decimal Spent(ProblemEntry problem) =>
        state?.Spent(level => problem.Fidelities[level].Cost) ?? (decimal?)row?.Spent ?? 0;

    /// <param name="problem">The run's problem.</param>
    /// <param name="retriesFailures">Whether all its failed evaluations are to be simulated again.</param>
    public Payment Paid(ProblemEntry problem, bool retriesFailures)
    {
        var evaluations = state?.Evaluations ?? row?.Evaluations ?? 0;
        var again = (retriesFailures ? state?.Failures ?? row?.FailedEvaluations : state?.Doubtful.Count) ?? 0;
        return new(evaluations - again, Math.Max(0, Spent(problem) - again));
    }
}

/// <summary>What a run need not pay for again.</summary>
/// <param name="Evaluations">How many.</param>
/// <param name="Spent">What they cost, at the least.</param>
internal readonly record struct Payment(long Evaluations, decimal Spent);
