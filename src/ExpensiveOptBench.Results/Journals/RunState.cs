namespace ExpensiveOptBench.Results.Journals;

/// <summary>How far a run's journal has got.</summary>
internal sealed class RunState
{
    public RunState(Journal journal) => IntactLength = journal.Scan(Apply);

    public long IntactLength { get; }

    /// <summary>Null while the run is unfinished.</summary>
    public EndRecord? End { get; private set; }

    public List<CheckpointRecord> Checkpoints { get; } = [];

    public long Evaluations { get; private set; }

    public long Successes { get; private set; }

    public int Traces { get; private set; }

    public double OptimiserSeconds { get; private set; }

    private void Apply(JournalRecord record)
    {
        switch (record)
        {
            case EvaluationRecord evaluation:
                Evaluations++;
                Successes += evaluation.Error is null ? 1 : 0;
                OptimiserSeconds += evaluation.OptimiserSeconds;
                break;
            case CheckpointRecord checkpoint:
                Checkpoints.Add(checkpoint);
                break;
            case TraceRecord:
                Traces++;
                break;
            default:
                End = record as EndRecord;
                break;
        }
    }
}
