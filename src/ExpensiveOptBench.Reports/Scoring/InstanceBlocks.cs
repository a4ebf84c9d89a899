using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>
/// Lets instances stand in for repeats as the independent blocks of intervals and tests. Users of COCO run one repeat of many
/// instances, which would otherwise give neither.
/// </summary>
internal static class InstanceBlocks
{
    public const string Key = "instance";

    /// <summary>
    /// The problems' first instances, their second ones, and so on. Null if the repeats are the blocks: where there are no more
    /// instances than repeats, or where the problems differ in their number, so that the blocks would not be alike.
    /// </summary>
    public static IReadOnlyList<ScoredProblem[]>? Of(IReadOnlyList<ScoredProblem> problems)
    {
        if (!problems.All(problem => IsInstance(problem.Entry)))
        {
            return null;
        }

        ScoredProblem[][] series =
        [
            .. problems.GroupBy(problem => AllButInstance(problem.Entry))
                .Select(same => same.OrderBy(problem => problem.Entry.Instance).ToArray()),
        ];
        var instances = series[0].Length;
        var repeats = problems.Max(problem => problem.Cells.Max(cell => cell.Runs.Count));
        return instances > repeats && Array.TrueForAll(series, same => same.Length == instances)
            ? [.. Enumerable.Range(0, instances).Select(place => Array.ConvertAll(series, same => same[place]))]
            : null;
    }

    /// <summary>What intervals are over, given the result of <see cref="Of"/>.</summary>
    public static string NameOf(IReadOnlyList<ScoredProblem[]>? instances) => instances is null ? "repeats" : "instances";

    public static bool IsInstance(ProblemEntry problem) => problem.Origin?.Varied?.ContainsKey(Key) == true;

    private static (string Family, string? Suite, string Others) AllButInstance(ProblemEntry problem) => (
        problem.Origin!.Family,
        problem.Origin.Suite,
        string.Join('\0', problem.Origin.Varied!.Where(one => one.Key != Key).Select(one => $"{one.Key}={one.Value}")));
}
