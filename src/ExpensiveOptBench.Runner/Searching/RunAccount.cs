using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>
/// What a run has spent, seen and answered. It outlives an optimiser: what the earlier ones paid for is taken over from the
/// log without them.
/// </summary>
internal sealed class RunAccount(ProblemSetup problem, IRunLog log)
{
    private readonly DefaultChoice? choice =
        problem.Entry.Assessment.Safeguards is { } safeguards ? new(problem.Task, safeguards.FailedShare) : null;

    public Ledger Ledger { get; } = new(problem.Task);

    public Observer Observer { get; } = new(problem.Task, problem.Entry.Sign);

    public Checkpoints Checkpoints { get; } = new(problem.Task.Budget, problem.Entry.Assessment.Checkpoints, log);

    /// <summary>Null unless the run has been restarted, or the study gives it earlier evaluations.</summary>
    public History? History { get; private set; }

    /// <summary>The time that optimisers took over the evaluations so far.</summary>
    public double OptimiserSeconds { get; private set; }

    /// <summary>The time on the run's clock at its latest evaluation.</summary>
    public double ElapsedSeconds { get; private set; }

    /// <summary>Whether any of its own evaluations has given a value.</summary>
    public bool HasSucceeded { get; private set; }

    public string? FirstError { get; private set; }

    public bool HasCautiousDefault => choice is not null;

    private bool CanChoose => Observer.Best is not null && problem.Task.Threshold is null;

    /// <summary>Charges an evaluation that has been logged, and returns what the optimiser is to be told.</summary>
    public Observation Charge(Point point, EvaluationRecord result)
    {
        var observation = Observe(point, result);
        History?.Compare(observation);
        return observation;
    }

    /// <summary>The recommendation of an optimiser that states none. Something must have succeeded.</summary>
    public Point DefaultChoice() => choice?.Choose(Observer.Best!.Point) ?? Observer.Best!.Point;

    /// <summary>Null if nothing has succeeded.</summary>
    public Point? BestOfHistory() =>
        (History!.Leader ?? Observer.Best?.Point) is { } leader ? choice?.Choose(leader) ?? leader : null;

    /// <summary>Moves on to the earlier attempt's next evaluation; null if it has none. A replay makes the rest again.</summary>
    public EvaluationRecord? NextPaid()
    {
        for (; log.Earlier is not (null or EvaluationRecord); log.Advance())
        {
            if (log.Earlier is CheckpointRecord stored)
            {
                Checkpoints.Latest = new(stored.X, stored.Region, IsDefault: Checkpoints.Latest?.IsDefault == true);
            }
        }

        return (EvaluationRecord?)log.Earlier;
    }

    /// <summary>Takes over the study's earlier evaluations, and all that came before the run's last restart.</summary>
    public void InheritHistory()
    {
        History = log.RestartsAhead > 0 || problem.Earlier.Count > 0 ? new(problem.Task) : null;
        foreach (var earlier in problem.Earlier)
        {
            Ledger.Reserve(earlier.Replication);
            var observation = Observer.Observe(Point.Of(earlier.X), earlier);
            choice?.Add(observation);
            History!.Add(observation, isOwn: false);
        }

        Inherit(() => log.RestartsAhead > 0);
    }

    /// <summary>Takes over all that is left of the earlier attempt, and logs that a new optimiser goes on from there.</summary>
    /// <param name="leftovers">What that attempt's slots had finished besides.</param>
    public void Restart(IEnumerable<EvaluationRecord> leftovers)
    {
        Ledger.Release();
        Inherit(() => log.Earlier is not null);
        foreach (var leftover in leftovers.Where(one => Ledger.CanPay(problem.Task.Fidelities[one.Fidelity].Cost)))
        {
            Inherit(leftover with { ElapsedSeconds = ElapsedSeconds });
        }

        TakeCheckpointsBefore(problem.Task.Fidelities[^1].Cost);
        log.Append(new RestartRecord());
        log.CatchUp();
    }

    private void Inherit(EvaluationRecord evaluation)
    {
        TakeCheckpointsBefore(problem.Task.Fidelities[evaluation.Fidelity].Cost);
        log.Append(evaluation);
        Ledger.Reserve(evaluation.Replication);
        var observation = Observe(Point.Of(evaluation.X), evaluation);
        History?.Add(observation);
    }

    private void Inherit(Func<bool> goesOn)
    {
        for (; goesOn(); log.Advance())
        {
            switch (log.Earlier)
            {
                case EvaluationRecord evaluation when !log.IsVoid:
                    Inherit(evaluation);
                    break;
                case RestartRecord:
                    TakeCheckpointsBefore(problem.Task.Fidelities[^1].Cost);
                    log.Append(log.Earlier);
                    break;
                case TraceRecord:
                    log.Append(log.Earlier);
                    break;
                case CheckpointRecord stored:
                    Checkpoints.Latest = new(stored.X, stored.Region, CanChoose && DefaultChoice().Span.SequenceEqual(stored.X));
                    break;
            }
        }
    }

    // Under another budget they fall elsewhere than before, and each gets the answer that was in force at the time.
    private void TakeCheckpointsBefore(decimal cost)
    {
        if (Ledger.CanPay(cost) && Checkpoints.AreDueBefore(Ledger.Spent + cost))
        {
            var isOurs = CanChoose && Checkpoints.Latest is null or { IsDefault: true };
            var answer = isOurs ? new(DefaultChoice().ToArray(), null) : Checkpoints.Latest;
            Checkpoints.TakeBefore(Ledger.Spent + cost, answer, Ledger.Spent, OptimiserSeconds);
        }
    }

    private Observation Observe(Point point, EvaluationRecord result)
    {
        Ledger.Charge(problem.Task.Fidelities[result.Fidelity].Cost);
        OptimiserSeconds += result.OptimiserSeconds;
        ElapsedSeconds = result.ElapsedSeconds ?? ElapsedSeconds;
        HasSucceeded |= result.Error is null;
        FirstError ??= result.Error;
        var observation = Observer.Observe(point, result);
        choice?.Add(observation);
        return observation;
    }
}
