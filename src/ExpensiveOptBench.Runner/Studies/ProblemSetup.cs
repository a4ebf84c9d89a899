using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Histories;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>A live problem, checked against the contract, with the study's settings for it.</summary>
internal sealed class ProblemSetup : IDisposable
{
    // A study may offer fewer fidelities, at other prices, but the simulator is always called with one of its own.
    private readonly Fidelity[] ownFidelities;

    private IProblem? open;

    public ProblemSetup(IProblem problem, string label, decimal? budget = null, Func<ProblemInfo, ProblemInfo>? adjust = null)
    {
        open = problem;
        var declared = problem.Info ?? throw new InputException("Its Info is null.");
        Info = adjust?.Invoke(declared) ?? declared;
        if (ProblemRules.Broken(Info).ToList() is [_, ..] broken)
        {
            throw new InputException(string.Join(' ', broken));
        }

        ownFidelities = [.. Info.Fidelities.Select(offered => declared.Fidelities.First(own => own.Name == offered.Name))];
        Task = new(Info.Space, budget ?? Info.DefaultBudget)
        {
            Fidelities = [.. Info.Fidelities],
            Outputs = [.. Info.Outputs],
            StochasticConstraints = [.. Info.StochasticConstraints],
            Threshold = Info.Threshold,
            PlanningModel = Info.PlanningModel,
        };

        // What cannot be put to optimisers is refused now, and not in every run.
        _ = new IndexedTask(Task);
        Entry = ProblemDescription.Of(Info, label, Task.Budget, exact: problem is IExactMean);
    }

    public ProblemInfo Info { get; }

    /// <summary>In the problem's own terms. Optimisers get its <see cref="IndexedTask"/>.</summary>
    public SearchTask Task { get; }

    /// <summary>What the manifest records of it.</summary>
    public ProblemEntry Entry { get; set; }

    public IProblem Problem => open ??= Reopen?.Invoke() ?? throw new ObjectDisposedException(Entry.Label);

    /// <summary>Creates the problem anew, if it is simulated after <see cref="Dispose"/>.</summary>
    public Func<IProblem>? Reopen { get; set; }

    /// <summary>The one that the problem was given in its context.</summary>
    public ProblemSupervisor Supervisor { get; set; } = new();

    /// <summary>Evaluations from before the study, which every run gets free of charge as its history.</summary>
    public IReadOnlyList<EvaluationRecord> Earlier { get; set; } = [];

    /// <summary>Where <see cref="Earlier"/> came from; null if the study names no history.</summary>
    public ProblemHistory? History { get; private set; }

    public void Inherit(ProblemHistory history) => (History, Earlier, Entry) = (history, history.Records, history.Describe());

    /// <summary>One replication, or the exact mean. Whatever goes wrong in the simulator becomes the record's error.</summary>
    public EvaluationRecord Simulate(Point point, int fidelity, long replication, ulong streamsKey, Supervisor? worker = null)
    {
        Supervisor.BeginReplication(worker);
        var began = AwakeClock.Seconds;
        Outcome outcome;
        try
        {
            var canonical = Info.Space.Canonical(point);
            outcome =
                replication == EvaluationRecord.ExactMean
                    ? ((IExactMean)Problem).Mean(canonical)
                    : Problem.Simulate(
                        canonical,
                        ownFidelities[fidelity],
                        new RandomStreams(StreamKey.Derive(streamsKey, replication)));
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException && !Supervisor.IsStopped)
        {
            outcome = Outcome.Failure(Failures.Report(thrown));
        }

        var (seconds, error) = (AwakeClock.Seconds - began - Supervisor.UntimedSeconds, Fault(outcome));
        Simulated?.Invoke();
        return error is null
            ? new(fidelity, replication, point.ToArray(), outcome.Objective, [.. outcome.Outputs], null, 0, seconds)
            : new(fidelity, replication, point.ToArray(), double.NaN, [], Failures.Shorten(error), 0, seconds);
    }

    /// <summary>The seconds that a replication takes on the simulated clock.</summary>
    public double Duration(Point point, int fidelity, long replication, ulong streamsKey) => Problem is ITimed timed
        ? timed.Seconds(point, ownFidelities[fidelity], new RandomStream(streamsKey).Fork("duration").Fork(replication))
        : (double)Task.Fidelities[fidelity].Cost;

    /// <summary>Called after each replication. It throws if the result must not be used.</summary>
    public Action? Simulated { get; set; }

    /// <summary>Closes the problem. Its description stays.</summary>
    public void Dispose()
    {
        Failures.DisposeQuietly(open);
        open = null;
    }

    private string? Fault(Outcome outcome)
    {
        if (outcome.Error is not null || !double.IsFinite(outcome.Objective))
        {
            return outcome.Error ?? FormattableString.Invariant($"The objective is {outcome.Objective}.");
        }

        if (outcome.Outputs.Count != Task.Outputs.Count)
        {
            return $"The simulator gave {outcome.Outputs.Count} outputs, but declares {Task.Outputs.Count}.";
        }

        for (var k = 0; k < Task.Outputs.Count; k++)
        {
            if (!double.IsFinite(outcome.Outputs[k]))
            {
                return FormattableString.Invariant($"Output \"{Task.Outputs[k]}\" is {outcome.Outputs[k]}.");
            }
        }

        return null;
    }
}
