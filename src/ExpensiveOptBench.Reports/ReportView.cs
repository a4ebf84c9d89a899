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
    public Manifest Narrow(Manifest whole) => whole with
    {
        Problems = [.. whole.Problems.Where(problem => ShowsProblem(problem.Label))],
        Optimisers = [.. whole.Optimisers.Where(optimiser => ShowsOptimiser(optimiser.Label))],
        Skipped = [.. whole.Skipped.Where(pair => ShowsProblem(pair.Problem) && ShowsOptimiser(pair.Optimiser))],
        Variants = [.. whole.Variants.Where(pair => ShowsProblem(pair.Problem) && ShowsOptimiser(pair.Optimiser))],
    };

    public bool ShowsOptimiser(string label) => Optimisers?.Contains(label) ?? true;

    private bool ShowsProblem(string label) => Problems?.Contains(label) ?? true;
}
