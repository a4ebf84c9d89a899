using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>One attempt at a run: ask, charge, simulate, tell, until the budget ends.</summary>
internal sealed class Search : IDisposable
{
    private readonly Simulator simulator;
    private readonly SearchTask task;
    private readonly IRunLog log;
    private readonly WorkerActivity activity;
    private readonly GuardedOptimiser optimiser;
    private readonly RunAccount run;
    private readonly List<TraceRecord> traces = [];
    private double secondsLogged;

    // The history's best point, where the optimiser may lose sight of it.
    private Point? holder;

    private Search(Simulator simulator, IRunLog log, WorkerActivity activity)
    {
        (this.simulator, task, this.log, this.activity) = (simulator, simulator.Problem.Task, log, activity);
        (optimiser, run) = (new(activity), new(simulator.Problem, log));
    }

    private Ledger Ledger => run.Ledger;

    /// <summary>
    /// Runs to the end, replaying whatever the log already holds, and logs how it ended. Null if the optimiser asked for
    /// something else than before: the log then ends with a restart, from which the next attempt goes on.
    /// </summary>
    /// <exception cref="OutageException">The run has not ended.</exception>
    public static EndRecord? Attempt(Simulator simulator, Entrant entrant, Seeds seeds, IRunLog log, WorkerActivity activity)
    {
        EndRecord end;
        using (var search = new Search(simulator, log, activity))
        {
            try
            {
                search.Begin(entrant, new RandomStream(seeds.Optimiser));
                search.Loop();
                end = new(Status.Ok, null, activity.OptimiserSeconds, Replayable: true);
            }
            catch (RunEndedException ended)
            {
                end = ended.ToRecord(activity.OptimiserSeconds);
            }
            catch (DivergedException)
            {
                search.LogTraces();
                search.run.Restart();
                return null;
            }

            search.LogTraces();
        }

        log.End(end);
        return end;
    }

    public void Dispose() => optimiser.Dispose();

    private void Begin(Entrant entrant, RandomStream random)
    {
        var restarts = log.RestartsAhead;
        run.InheritHistory();
        activity.Reset(secondsLogged = run.OptimiserSeconds);
        var context = new OptimiserContext(task, random) { Trace = Trace, HasCautiousDefault = run.HasCautiousDefault };
        if (restarts > 0)
        {
            var start = run.BestOfHistory() ?? task.Space.Start;
            holder = entrant.UsesHistory ? null : start;

            // On its predecessor's random numbers, it would only ask for the same first points again.
            context = context with
            {
                Task = task with
                {
                    Space = new(task.Space.Variables, task.Space.Constraints, start),
                    Budget = task.Budget - Ledger.Spent,
                },
                Random = random.Fork("restart").Fork(restarts),
                History = run.History!.Observations,
            };
        }

        optimiser.Create(() => entrant.Create(context));
    }

    private void Loop()
    {
        var withinBudget = true;
        while (withinBudget && Ledger.CanPay(task.Fidelities[^1].Cost) && optimiser.Ask() is [_, ..] batch)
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
        var (level, first) = Ledger.Admit(request);
        var fidelity = task.Fidelities[level];
        for (var replication = first; replication < first + request.Replications; replication++)
        {
            if (run.History?.Claim(request.Point, fidelity, replication) is { } known)
            {
                observations.Add(known);
                continue;
            }

            if (!Ledger.CanPay(fidelity.Cost))
            {
                return false;
            }

            observations.Add(run.Charge(request.Point, Evaluate(request.Point, level, replication)));
            activity.Progress = (double)Ledger.Spent / (double)task.Budget;
        }

        return true;
    }

    private EvaluationRecord Evaluate(Point point, int fidelity, long replication)
    {
        var paid = log.Earlier is null ? null : Replay(point, fidelity, replication);
        TakeCheckpointsBefore(Ledger.Spent + task.Fidelities[fidelity].Cost);
        LogTraces();
        var thinking = activity.OptimiserSeconds - secondsLogged;
        secondsLogged = activity.OptimiserSeconds;
        if (paid is not null && !log.IsVoid)
        {
            log.Append(paid);
            log.Advance();
            return paid;
        }

        if (paid is null)
        {
            log.CatchUp();
        }

        var (result, overrun) = simulator.Simulate(point, fidelity, replication);
        result = overrun is null
            ? result with { OptimiserSeconds = thinking }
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

    // The earlier attempt's answer to this request; null if that attempt has no more.
    private EvaluationRecord? Replay(Point point, int fidelity, long replication)
    {
        for (; run.NextPaid() is { } paid; log.Advance())
        {
            if (paid.Fidelity == fidelity && paid.Replication == replication && point.Span.SequenceEqual(paid.X))
            {
                return paid;
            }

            DivergeUnlessVoid();
        }

        return null;
    }

    private void DivergeUnlessVoid()
    {
        if (!log.IsVoid)
        {
            throw new DivergedException();
        }
    }

    private void Conclude()
    {
        for (; run.NextPaid() is not null; log.Advance())
        {
            DivergeUnlessVoid();
        }

        simulator.Settle();
        if (run.Observer.Best is null)
        {
            throw new RunEndedException(
                run.Observer.FirstError is { } error
                    ? $"No evaluation succeeded. The first failure: {error}"
                    : "The optimiser evaluated nothing within the budget.",
                replayable: false);
        }

        if (!TakeCheckpointsBefore(decimal.MaxValue))
        {
            throw new RunEndedException("The optimiser stated no region.");
        }
    }

    private bool TakeCheckpointsBefore(decimal spending)
    {
        if (!run.Checkpoints.AreDueBefore(spending))
        {
            return false;
        }

        var answer = run.Observer.Best is null ? null : task.Threshold is { } threshold ? Region(threshold) : Recommendation();
        run.Checkpoints.TakeBefore(spending, answer, Ledger.Spent, activity.OptimiserSeconds);
        run.Checkpoints.Latest = answer ?? run.Checkpoints.Latest;
        return answer is not null;
    }

    private Answer? Region(Threshold threshold) =>
        optimiser.Classify() is not { } region ? (run.History is null ? null : run.Checkpoints.Latest)
        : region.Length == threshold.Grid.Count ? new([], ProblemDescription.Cells(region))
        : throw new RunEndedException(
            $"The optimiser classified {region.Length} points, but the grid has {threshold.Grid.Count}.");

    private Answer Recommendation()
    {
        var stated = optimiser.Recommend();
        if (stated is not null && task.Space.WhyInfeasible(stated) is { } fault)
        {
            throw new RunEndedException($"The optimiser recommended an invalid point: {fault}.");
        }

        var point = stated is null ? run.DefaultChoice() : holder is null ? stated : run.History!.Better(holder, stated);
        return new(point.ToArray(), null, IsDefault: stated is null);
    }

    // Held back until the optimiser has returned, so that a full disk is not taken for its fault.
    private void Trace(IReadOnlyList<TraceValue> cells) =>
        traces.Add(new((double)Ledger.Spent, [.. cells.Select(cell => (cell.Name ?? "", cell.Number, cell.Text))]));

    private void LogTraces()
    {
        foreach (var trace in traces)
        {
            log.Append(trace);
        }

        traces.Clear();
    }

    private sealed class DivergedException : Exception;
}
