using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports;

/// <summary>
/// Which of a study's results to show, and on which scale. Null stands for all, and for each problem's own scale.
/// </summary>
internal sealed record ReportView(
    string? Scale = null, IReadOnlyList<string>? Problems = null, IReadOnlyList<string>? Optimisers = null)
{
    public bool IsSubset => Problems is not null || Optimisers is not null;

    /// <summary>The study without the entries that are not shown.</summary>
    public Manifest Narrow(Manifest whole) =>
        whole.Only(label => ShowsProblem(label) && whole.Unranked?.Contains(label) != true, ShowsOptimiser);

    public bool ShowsOptimiser(string label) => Optimisers?.Contains(label) ?? true;

    private bool ShowsProblem(string label) => Problems?.Contains(label) ?? true;
}
