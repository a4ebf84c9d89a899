using System.Runtime.InteropServices;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Results.Assessments;

/// <summary>The replications in an assessment journal, by point.</summary>
internal sealed class AssessedPoints
{
    private readonly Dictionary<double[], Dictionary<long, EvaluationRecord>> byPoint = new(SameValues.Comparer);
    private readonly List<EvaluationRecord> failuresSinceSuccess = [];
    private readonly ProblemEntry problem;

    public AssessedPoints(Journal journal, ProblemEntry problem) => (this.problem, IntactLength) = (problem, journal.Scan(Add));

    public long IntactLength { get; }

    public bool HasFailures => Failures.Any();

    /// <summary>Whether the journal ends with an outage.</summary>
    public bool MetOutage { get; private set; }

    /// <summary>Whether it ends with an outage or a retry.</summary>
    public bool TookBackFailures { get; private set; }

    private IEnumerable<EvaluationRecord> Failures =>
        byPoint.Values.SelectMany(replications => replications.Values).Where(record => record.Error is not null);

    public void Add(JournalRecord record)
    {
        MetOutage = record is OutageRecord || (MetOutage && record is RetryRecord);
        TookBackFailures = record is OutageRecord or RetryRecord;
        if (record is EvaluationRecord evaluation)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(byPoint, evaluation.X, out _) ??= [])[evaluation.Replication] =
                evaluation;
            if (evaluation.Error is null)
            {
                failuresSinceSuccess.Clear();
            }
            else
            {
                failuresSinceSuccess.Add(evaluation);
            }

            return;
        }

        var takenBack = record is OutageRecord ? failuresSinceSuccess : [.. Failures];
        takenBack.ForEach(failed => byPoint[failed.X].Remove(failed.Replication));
        failuresSinceSuccess.Clear();
    }

    /// <summary>The replication numbers that a request needs next; none once it can be estimated.</summary>
    public List<long> Missing(AssessmentRequest request)
    {
        var (grown, estimate) = Grow(request);
        return estimate is not null ? [] : [.. grown.Numbers.Where(number => Find(request.X, number) is null)];
    }

    /// <summary>Null if a replication is missing.</summary>
    public Estimate? Estimate(AssessmentRequest request) => Grow(request).Estimate;

    public EvaluationRecord? Find(double[] x, long replication) => byPoint.GetValueOrDefault(x)?.GetValueOrDefault(replication);

    // Each step looks at the request's own replications alone, so its end does not depend on who else named the point.
    private (AssessmentRequest Request, Estimate? Estimate) Grow(AssessmentRequest request)
    {
        var known = byPoint.GetValueOrDefault(request.X) ?? [];
        while (request.Numbers.All(known.ContainsKey))
        {
            var estimate = Assessments.Estimate.Of([.. request.Numbers.Select(number => known[number])]);
            if (request.Count >= request.Most || !problem.IsClose(estimate))
            {
                return (request, estimate);
            }

            request = request with { Count = Math.Min(2 * request.Count, request.Most) };
        }

        return (request, null);
    }
}
