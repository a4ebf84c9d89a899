namespace ExpensiveOptBench.Results.Journals;

/// <summary>How far a run's journal has got.</summary>
internal sealed class RunState
{
    private readonly Dictionary<int, List<long>> failuresSinceSuccess = [];
    private readonly Dictionary<int, long> countByFidelity = [];
    private readonly HashSet<long> failures = [];

    public RunState(Journal journal) => IntactLength = journal.Scan(Apply);

    public long IntactLength { get; }

    /// <summary>Null while the run is unfinished.</summary>
    public EndRecord? End { get; private set; }

    /// <summary>The end that a retry has taken back, as long as nothing else has changed.</summary>
    public EndRecord? RetriedEnd { get; private set; }

    public List<CheckpointRecord> Checkpoints { get; } = [];

    public long Evaluations { get; private set; }

    public long Failures => failures.Count;

    public int Restarts { get; private set; }

    /// <summary>Whether an outage has stopped it since it was last replayed.</summary>
    public bool MetOutage { get; private set; }

    public double OptimiserSeconds { get; private set; }

    /// <summary>The places of the failed evaluations that are to be simulated again.</summary>
    public HashSet<long> Doubtful { get; } = [];

    /// <summary>The latest <see cref="CorrectionRecord"/> of each place that has one.</summary>
    public Dictionary<long, EvaluationRecord?> Corrections { get; } = [];

    /// <summary>What the evaluations were charged, given the price of each fidelity.</summary>
    public decimal Spent(Func<int, decimal> cost) => countByFidelity.Sum(fidelity => fidelity.Value * cost(fidelity.Key));

    /// <summary>Casts doubt also on the failures within so many places before a doubtful one.</summary>
    public void WidenDoubt(long places)
    {
        var first = Doubtful.DefaultIfEmpty(long.MaxValue).Min();
        Doubtful.UnionWith(failures.Where(place => place < first && first - place <= places));
    }

    private void Apply(JournalRecord record)
    {
        switch (record)
        {
            case EvaluationRecord evaluation:
                Track(Evaluations++, evaluation);
                countByFidelity[evaluation.Fidelity] = countByFidelity.GetValueOrDefault(evaluation.Fidelity) + 1;
                OptimiserSeconds += evaluation.OptimiserSeconds;
                break;
            case CorrectionRecord correction:
                Corrections[correction.Index] = correction.Evaluation;
                Track(correction.Index, correction.Evaluation);
                break;
            case CheckpointRecord checkpoint:
                Checkpoints.Add(checkpoint);
                break;
            case RestartRecord:
                Restarts++;
                break;
            case OutageRecord when End is null:
                MetOutage = true;
                Doubtful.UnionWith(failuresSinceSuccess.Values.SelectMany(places => places).Where(failures.Contains));
                break;
            case RetryRecord:
                (End, RetriedEnd) = (null, End ?? RetriedEnd);
                Doubtful.UnionWith(failures);
                break;
            case ExtensionRecord:
                (End, RetriedEnd) = (null, null);
                break;
            case EndRecord end:
                (End, MetOutage) = (end, false);
                Doubtful.Clear();
                break;
        }
    }

    private void Track(long index, EvaluationRecord? evaluation)
    {
        RetriedEnd = null;
        if (evaluation is { Error: not null })
        {
            failures.Add(index);
            failuresSinceSuccess.TryAdd(evaluation.Fidelity, []);
            failuresSinceSuccess[evaluation.Fidelity].Add(index);
        }
        else if (failures.Count > 0)
        {
            failures.Remove(index);
            Doubtful.Remove(index);
            failuresSinceSuccess.Remove(evaluation?.Fidelity ?? -1);
        }
    }
}
