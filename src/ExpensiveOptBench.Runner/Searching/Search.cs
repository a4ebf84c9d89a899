using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>One run: ask, charge, simulate, tell, until the budget ends.</summary>
internal sealed class Search : IDisposable
{
    private readonly ProblemSetup problem;
    private readonly ulong streamsKey;
    private readonly IRunLog log;
    private readonly WorkerActivity activity;
    private readonly GuardedOptimiser optimiser;
    private readonly Ledger ledger;
    private readonly Observer observer;
    private readonly DefaultChoice? defaultChoice;
    private readonly List<TraceRecord> traces = [];
    private readonly int checkpoints;
    private int checkpointsTaken;
    private decimal nextCheckpoint;
    private double secondsLogged;

    private Search(ProblemSetup problem, Seeds seeds, IRunLog log, WorkerActivity activity)
    {
        (this.problem, streamsKey, this.log, this.activity) = (problem, seeds.Search, log, activity);
        (optimiser, ledger, observer) = (new(activity), new(problem.Task), new(problem.Task, problem.Entry.Sign));
        defaultChoice = problem.Entry.Assessment.Safeguards is { } safeguards ? new(problem.Task, safeguards.FailedShare) : null;
        checkpoints = problem.Entry.Assessment.Checkpoints;
        nextCheckpoint = problem.Task.Budget / checkpoints;
    }

    /// <summary>Runs to the end, replaying whatever the log already holds, and logs how it ended.</summary>
    public static EndRecord Run(
        ProblemSetup problem,
        Func<OptimiserContext, IOptimiser> create,
        Seeds seeds,
        IRunLog log,
        WorkerActivity activity)
    {
        EndRecord end;
        using (var search = new Search(problem, seeds, log, activity))
        {
            try
            {
                search.Loop(() => create(search.Context(seeds)));
                end = new(Status.Ok, null, activity.OptimiserSeconds, Replayable: true);
            }
            catch (RunEndedException ended)
            {
                end = ended.ToRecord(activity.OptimiserSeconds);
            }

            search.LogTraces();
        }

        log.Append(end);
        return end;
    }

    public void Dispose() => optimiser.Dispose();

    private static RunEndedException Diverged() =>
        new(
            "The run cannot be resumed: the optimiser asked for something else than before. It must depend on its context and "
                + "observations alone. --retry-failed starts the run again.",
            replayable: false);

    private OptimiserContext Context(Seeds seeds) =>
        new(problem.Task, new RandomStream(seeds.Optimiser)) { Trace = Trace, HasCautiousDefault = defaultChoice is not null };

    private void Loop(Func<IOptimiser> create)
    {
        optimiser.Create(create);
        var withinBudget = true;
        while (withinBudget && ledger.CanPay(problem.Task.Fidelities[^1].Cost) && optimiser.Ask() is [_, ..] batch)
        {
            List<Observation> observations = new(batch.Length);
            withinBudget = Array.TrueForAll(batch, request => Serve(request, observations));
            if (observations.Count > 0)
            {
                optimiser.Tell(observations);
            }
        }

        Conclude();
    }

    // False if the budget ended first.
    private bool Serve(Request request, List<Observation> observations)
    {
        var (fidelity, first) = ledger.Admit(request);
        var cost = problem.Task.Fidelities[fidelity].Cost;
        for (var replication = first; replication < first + request.Replications; replication++)
        {
            if (!ledger.CanPay(cost))
            {
                return false;
            }

            TakeCheckpointsBefore(ledger.Spent + cost);
            ledger.Charge(cost);
            observations.Add(observer.Observe(request.Point, Evaluate(request.Point, fidelity, replication)));
            defaultChoice?.Add(observations[^1]);
            activity.Progress = (double)ledger.Spent / (double)problem.Task.Budget;
        }

        return true;
    }

    private EvaluationRecord Evaluate(Point point, int fidelity, long replication)
    {
        LogTraces();
        var thinking = activity.OptimiserSeconds - secondsLogged;
        secondsLogged = activity.OptimiserSeconds;
        if (log.Replay() is { } paid)
        {
            return paid.Fidelity == fidelity && paid.Replication == replication && point.Span.SequenceEqual(paid.X)
                ? paid
                : throw Diverged();
        }

        activity.EnterSimulator();
        var result = problem.Simulate(point, fidelity, replication, streamsKey);
        if (activity.LeaveSimulator(result) is { } overrun)
        {
            throw new RunEndedException(overrun, Status.Timeout);
        }

        log.Append(result with { OptimiserSeconds = thinking });
        return result;
    }

    private void Conclude()
    {
        if (log.Replay() is not null)
        {
            throw Diverged();
        }

        if (observer.Best is null)
        {
            throw new RunEndedException(
                observer.FirstError is { } error
                    ? $"No evaluation succeeded. The first failure: {error}"
                    : "The optimiser evaluated nothing within the budget.",
                replayable: false);
        }

        if (!TakeCheckpointsBefore(decimal.MaxValue))
        {
            throw new RunEndedException("The optimiser stated no region.");
        }
    }

    // A checkpoint is taken just before the evaluation that would pass it, so it never profits from more than its share.
    private bool TakeCheckpointsBefore(decimal spending)
    {
        if (spending <= nextCheckpoint)
        {
            return false;
        }

        var answer = observer.Best is null ? null : Answer();
        for (;
            checkpointsTaken < checkpoints && spending > nextCheckpoint;
            nextCheckpoint = problem.Task.Budget * (checkpointsTaken + 1) / checkpoints)
        {
            checkpointsTaken++;
            if (answer is var (x, region))
            {
                log.Append(new CheckpointRecord(checkpointsTaken, (double)ledger.Spent, x, region, activity.OptimiserSeconds));
            }
        }

        return answer is not null;
    }

    private (double[] X, string? Region)? Answer()
    {
        if (problem.Task.Threshold is { Grid.Count: var cells })
        {
            return optimiser.Classify() is not { } region ? null
                : region.Length == cells ? ([], ProblemDescription.Cells(region))
                : throw new RunEndedException($"The optimiser classified {region.Length} points, but the grid has {cells}.");
        }

        var point = optimiser.Recommend() ?? defaultChoice?.Choose(observer.Best!) ?? observer.Best!.Point;
        return problem.Task.Space.WhyInfeasible(point) is { } fault
            ? throw new RunEndedException($"The optimiser recommended an invalid point: {fault}.")
            : (point.ToArray(), null);
    }

    // Held back until the optimiser has returned, so that a full disk is not taken for its fault.
    private void Trace(IReadOnlyList<TraceValue> cells) =>
        traces.Add(new((double)ledger.Spent, [.. cells.Select(cell => (cell.Name ?? "", cell.Number, cell.Text))]));

    private void LogTraces()
    {
        foreach (var trace in traces)
        {
            log.Append(trace);
        }

        traces.Clear();
    }
}
