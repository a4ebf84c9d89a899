using System.Runtime.InteropServices;

namespace ExpensiveOptBench.Results;

/// <summary>A point to judge, with the replication numbers to judge it on.</summary>
internal sealed record AssessmentRequest(double[] X, long First, int Count)
{
    public IEnumerable<long> Numbers => Enumerable.Range(0, Count).Select(n => First + n);

    public static AssessmentRequest For(double[] x, AssessmentEntry settings, int replications, long first = 0) =>
        settings.Exact ? new(x, EvaluationRecord.ExactMean, 1) : new(x, first, replications);

    /// <summary>
    /// What each checkpoint of an ended run needs. The last one is final, also if the run failed before its end.
    /// </summary>
    public static IEnumerable<AssessmentRequest> For(IReadOnlyList<CheckpointRecord> checkpoints, AssessmentEntry settings) =>
        checkpoints.Select(
            (checkpoint, n) =>
                For(checkpoint.X, settings, n == checkpoints.Count - 1 ? settings.FinalReplications : settings.Replications));
}

/// <summary>The mean outcome of a point. Value is null if every replication failed, and Error is the first failure.</summary>
internal sealed record Estimate(double? Value, double? StandardError, int Replications, double[] Outputs, string? Error)
{
    public static Estimate Of(List<EvaluationRecord> replications)
    {
        var good = replications.FindAll(record => record.Error is null);
        var error = replications.Find(record => record.Error is not null)?.Error;
        if (good.Count == 0)
        {
            return new(null, null, 0, [], error);
        }

        var (mean, sd) = Moments.Of(good.ConvertAll(record => record.Objective));
        double[] outputs = [.. good[0].Outputs.Select((_, k) => Moments.Of(good.ConvertAll(record => record.Outputs[k])).Mean)];
        return good[0].Replication == EvaluationRecord.ExactMean
            ? new(mean, 0, 0, outputs, error)
            : new(mean, sd / Math.Sqrt(good.Count), good.Count, outputs, error);
    }
}

/// <summary>The replications in an assessment journal, by point.</summary>
internal sealed class AssessedPoints
{
    private readonly Dictionary<double[], Dictionary<long, EvaluationRecord>> byPoint = new(new SameValues());

    public AssessedPoints(Journal journal) => IntactLength = journal.Scan(Add);

    public long IntactLength { get; }

    public bool HasFailures => byPoint.Values.Any(replications => replications.Values.Any(record => record.Error is not null));

    public void Add(JournalRecord record)
    {
        if (record is EvaluationRecord evaluation)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(byPoint, evaluation.X, out _) ??= [])[evaluation.Replication] =
                evaluation;
            return;
        }

        foreach (var replications in byPoint.Values)
        {
            replications
                .Values.Where(failed => failed.Error is not null)
                .ToList()
                .ForEach(failed => replications.Remove(failed.Replication));
        }
    }

    /// <summary>The replication numbers of a request that have not been simulated.</summary>
    public List<long> Missing(AssessmentRequest request)
    {
        var known = byPoint.GetValueOrDefault(request.X);
        return [.. request.Numbers.Where(number => known?.ContainsKey(number) != true)];
    }

    /// <summary>Null if a replication is missing.</summary>
    public Estimate? Estimate(AssessmentRequest request)
    {
        var known = byPoint.GetValueOrDefault(request.X);
        List<EvaluationRecord> found =
        [
            .. request.Numbers.Select(number => known?.GetValueOrDefault(number)).OfType<EvaluationRecord>(),
        ];
        return found.Count == request.Count ? Results.Estimate.Of(found) : null;
    }

    private sealed class SameValues : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] obj) => obj.Aggregate(0, HashCode.Combine);
    }
}
