using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Results.Optimising;

/// <summary>The means of what a search observed at one point, at one fidelity.</summary>
/// <param name="X">The point.</param>
/// <param name="Mean">That of the objective; null if the search has no such observation.</param>
/// <param name="Replications">The successful ones.</param>
/// <param name="KeepsLimits">Whether the outputs' means do, and few enough replications failed.</param>
internal sealed record ObservedPoint(double[] X, double? Mean, int Replications, bool KeepsLimits)
{
    /// <summary>The outputs' means; empty where there is no <see cref="Mean"/>.</summary>
    public double[] Outputs { get; init; } = [];
}

/// <summary>What the one run of an optimisation has evaluated, whether it has ended or not.</summary>
internal sealed class SearchRecord(string folder, ProblemEntry problem)
{
    private readonly List<EvaluationRecord> history =
    [
        .. from row in StoredHistory.Read(folder, problem)
           let level = problem.Fidelities.TakeWhile(fidelity => fidelity.Name != row.Fidelity).Count()
           select new EvaluationRecord(level, 0, [.. row.X], row.Objective, [.. row.Outputs], null, 0, 0),
    ];

    private double[]? recommended;

    public ProblemEntry Problem => problem;

    public List<EvaluationRecord> Evaluations { get; } = [];

    public decimal Spent { get; private set; }

    public bool HasEnded { get; private set; }

    public static SearchRecord InJournal(string folder, Manifest study)
    {
        var search = new SearchRecord(folder, study.Problems[0]);
        new JournalFolder(folder).Of(study.Runs()[0]).Scan(search.Add);
        return search;
    }

    public static SearchRecord Of(ResultsFolder results)
    {
        if (!results.Runs().Any() || !results.Has(Schemas.Evaluations))
        {
            return InJournal(results.Path, results.Manifest);
        }

        var search = new SearchRecord(results.Path, results.Manifest.Problems[0]) { HasEnded = true };
        foreach (var row in results.Evaluations())
        {
            search.Add(RestoredJournals.Evaluation(row, search.Problem));
        }

        return search;
    }

    public void Add(JournalRecord record)
    {
        HasEnded = record is EndRecord || (HasEnded && record is not (ExtensionRecord or RetryRecord));
        recommended = (record as CheckpointRecord)?.X ?? recommended;
        if (record is EvaluationRecord evaluation)
        {
            Evaluations.Add(evaluation);
            Spent += problem.Fidelities[evaluation.Fidelity].Cost;
        }
    }

    /// <summary>Each point with a success at a fidelity, the history's too, in the order of their first evaluations.</summary>
    public List<ObservedPoint> Points(int fidelity = 0) =>
    [
        .. from replications in history.Concat(Evaluations).Where(one => one.Fidelity == fidelity)
               .GroupBy(one => one.X, SameValues.Comparer)
           let estimate = Estimate.Of([.. replications])
           where estimate.Value is not null
           select new ObservedPoint(replications.Key, estimate.Value, estimate.Replications, problem.IsSound(estimate))
           {
               Outputs = estimate.Outputs,
           },
    ];

    /// <summary>
    /// The best plan so far; null if there is none. Under noise the best observation is mostly luck, so the optimiser's latest
    /// recommendation goes before it.
    /// </summary>
    public ObservedPoint? Leader()
    {
        var points = Points();
        var best = points.MinBy(point => (!point.KeepsLimits, problem.Sign * point.Mean));
        return recommended is null || (problem.Fidelities[0].Deterministic && best is { KeepsLimits: true })
            ? best
            : points.Find(point => point.X.SequenceEqual(recommended)) ?? new(recommended, null, 0, KeepsLimits: true);
    }
}
