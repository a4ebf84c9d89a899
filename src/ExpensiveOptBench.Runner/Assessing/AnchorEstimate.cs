using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Assessing;

/// <summary>Provisional anchors, for a problem that has no frozen ones.</summary>
internal static class AnchorEstimate
{
    public static bool IsNeeded(ProblemEntry entry) =>
        entry.Threshold is { } threshold
            ? threshold.Reference is null
            : entry.Anchors.Baseline is null && entry.Assessment.BaselinePoints > 0;

    /// <summary>
    /// A threshold's grid under common random numbers, or else random feasible points, each on numbers of its own.
    /// </summary>
    public static List<AssessmentRequest> Requests(ProblemSetup problem, Seeds seeds)
    {
        var (settings, random) = (problem.Entry.Assessment, new RandomStream(seeds.Anchors).Fork("points"));
        return problem.Task.Threshold is { } threshold
            ? [.. threshold.Grid.Select(point => AssessmentRequest.For(point.ToArray(), settings, settings.Replications))]
            :
            [
                .. Enumerable
                    .Range(0, settings.BaselinePoints)
                    .Select(n => AssessmentRequest.For(problem.Task.Space.Sample(random).ToArray(), settings, 1, n)),
            ];
    }

    public static ProblemEntry Apply(ProblemEntry entry, IReadOnlyList<Estimate> estimates)
    {
        if (entry.Threshold is not { } threshold)
        {
            return entry with { Anchors = new(Baseline(entry, estimates), null, Provisional: true) };
        }

        var anchors = OfRegion(threshold.Target, estimates);
        return entry with
        {
            Anchors = new(anchors.Baseline, anchors.Best, Provisional: true),
            Threshold = threshold with { Reference = ProblemDescription.Cells(anchors.Region!) },
        };
    }

    /// <summary>A point at which the simulator fails counts as not above the target.</summary>
    public static Anchors OfRegion(double target, IEnumerable<Estimate> grid) =>
        Anchors.OfRegion([.. grid.Select(point => point.Value > target)]);

    /// <summary>The median of the points that meet the stochastic constraints; null if there are none.</summary>
    public static double? Baseline(ProblemEntry entry, IEnumerable<Estimate> points) =>
        SampleSummary.Median(
            points
                .Where(point => point.Value is not null && entry.MeetsConstraints(point.Outputs))
                .Select(point => point.Value!.Value));
}
