using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>One attempt at a run: ask, charge, simulate, tell, until the budget ends.</summary>
internal sealed class Search : IDisposable
{
    private readonly ProblemSetup problem;
    private readonly SearchTask task;
    private readonly ISlots? slots;
    private readonly IRunLog log;
    private readonly WorkerActivity activity;
    private readonly GuardedOptimiser optimiser;
    private readonly RunAccount run;
    private readonly Evaluations evaluations;
    private readonly Answers answers;
    private readonly List<TraceRecord> traces = [];
    private double secondsLogged;
    private bool hasOverdrawn;

    private Search(Simulator simulator, ISlots? slots, IRunLog log, WorkerActivity activity)
    {
        (problem, task, this.slots, this.log, this.activity) = (simulator.Problem, simulator.Problem.Task, slots, log, activity);
        (optimiser, run) = (new(activity), new(problem, log));
        (evaluations, answers) = (new(simulator, slots, run, log), new(task, optimiser, run, activity));
    }

    private bool MayAsk => !hasOverdrawn && Ledger.CanPay(task.Fidelities[^1].Cost);

    private Ledger Ledger => run.Ledger;

    /// <summary>
    /// Runs to the end, replaying whatever the log already holds, and logs how it ended. Null if the optimiser asked for
    /// something else than before: the log then ends with a restart, from which the next attempt goes on.
    /// </summary>
    /// <exception cref="OutageException">The run has not ended.</exception>
    public static EndRecord? Attempt(
        Simulator simulator, ISlots? slots, Entrant entrant, Seeds seeds, IRunLog log, WorkerActivity activity)
    {
        EndRecord end;
        using (var search = new Search(simulator, slots, log, activity))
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
                search.run.Restart(slots?.Leftovers ?? []);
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
        var context = new OptimiserContext(task, random)
        {
            Trace = Trace,
            HasCautiousDefault = run.HasCautiousDefault,
            Parallel = slots?.Count ?? 1,
        };
        if (run.History is { } history)
        {
            var start = run.BestOfHistory() ?? task.Space.Start;
            answers.Holder = entrant.UsesHistory ? null : start;

            // On its predecessor's random numbers, it would only ask for the same first points again.
            random = problem.Earlier.SelectMany(earlier => earlier.X)
                .Aggregate(random, (stream, x) => stream.Fork(BitConverter.DoubleToInt64Bits(x)));
            context = context with
            {
                Task = task with
                {
                    Space = new(task.Space.Variables, task.Space.Constraints, start),
                    Budget = task.Budget - Ledger.Spent,
                },
                Random = random.Fork("restart").Fork(restarts),
                History = history.Observations,
            };
        }

        optimiser.Create(() => entrant.Create(context));
        evaluations.Begin();
    }

    private void Loop()
    {
        if (slots is { Count: > 1 } && optimiser.AsksAhead())
        {
            KeepSlotsFull(slots);
        }
        else
        {
            ServeBatches();
        }

        Conclude();
    }

    // Results are charged and told in the order of the requests, so slots change nothing but the time that it takes.
    private void ServeBatches()
    {
        while (MayAsk && optimiser.Ask() is [_, ..] batch)
        {
            List<Observation> observations = new(batch.Length);
            foreach (var flight in slots?.Spread(Admit(batch)) ?? Admit(batch))
            {
                observations.Add(flight.Known ?? Charge(flight));
            }

            if (observations.Count > 0)
            {
                optimiser.Tell(observations);
            }
        }
    }

    // One result is told between asks, however many have arrived, so the order of arrival alone fixes every call.
    private void KeepSlotsFull(ISlots slots)
    {
        List<Flight> pending = [];
        while (true)
        {
            while (MayAsk && pending.Count < slots.Count && optimiser.AskAhead([.. pending.Select(ToRequest)]) is [_, ..] batch)
            {
                List<Flight> flights = [.. Admit(batch)];
                foreach (var flight in flights.Where(flight => flight.Known is null))
                {
                    pending.Add(flight);
                    slots.Submit(flight);
                }

                flights.Select(flight => flight.Known).OfType<Observation>().ToList().ForEach(known => optimiser.Tell([known]));
            }

            if (pending.Count == 0)
            {
                return;
            }

            var next = evaluations.NextToArrive(pending);
            pending.Remove(next);
            optimiser.Tell([Charge(next)]);
        }
    }

    private Request ToRequest(Flight flight) =>
        new(flight.Point) { Fidelity = task.Fidelities[flight.Fidelity], FirstReplication = flight.Replication };

    // A flight for each replication of the batch, as far as the budget goes.
    private IEnumerable<Flight> Admit(Request[] batch)
    {
        foreach (var request in batch)
        {
            var (level, first) = Ledger.Admit(request);
            var fidelity = task.Fidelities[level];
            for (var replication = first; replication < first + request.Replications; replication++)
            {
                var known = run.History?.Claim(request.Point, fidelity, replication);
                if (known is null && !Ledger.TryCommit(fidelity.Cost))
                {
                    hasOverdrawn = true;
                    yield break;
                }

                yield return new(request.Point, level, replication) { Known = known };
            }
        }
    }

    private Observation Charge(Flight flight)
    {
        var (paid, cost) = (evaluations.Replay(flight), task.Fidelities[flight.Fidelity].Cost);
        answers.TakeCheckpointsBefore(Ledger.Spent + cost);
        LogTraces();
        var result = evaluations.Settle(flight, paid, thinking: activity.OptimiserSeconds - secondsLogged);
        secondsLogged = activity.OptimiserSeconds;
        Ledger.Release(cost);
        var observation = run.Charge(flight.Point, result);
        activity.Progress = (double)Ledger.Spent / (double)task.Budget;
        return observation;
    }

    private void Conclude()
    {
        evaluations.End();
        if (!run.HasSucceeded && (run.FirstError is not null || run.Observer.Best is null))
        {
            throw new RunEndedException(
                run.FirstError is { } error
                    ? $"No evaluation succeeded. The first failure: {error}"
                    : "The optimiser evaluated nothing within the budget.",
                replayable: false);
        }

        if (!answers.TakeCheckpointsBefore(decimal.MaxValue))
        {
            throw new RunEndedException("The optimiser stated no region.");
        }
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
}
