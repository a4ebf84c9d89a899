namespace ExpensiveOptBench.Results.Manifests;

/// <summary>Finds the entries that are one problem at several budgets, whose scores must be on one scale.</summary>
internal static class SharedAnchors
{
    /// <summary>Sets each problem's <see cref="ProblemEntry.AnchorsFrom"/>. Frozen anchors are the same anyway.</summary>
    /// <param name="problems">The study's.</param>
    /// <param name="stored">Those that its folder holds. They keep what they share, and so their scores.</param>
    public static List<ProblemEntry> Among(IReadOnlyList<ProblemEntry> problems, IReadOnlyList<ProblemEntry> stored)
    {
        var before = stored.ToDictionary(problem => problem.Label, problem => problem.AnchorsLabel);
        var alike = problems.Where(problem => problem.Anchors.Provisional).ToLookup(problem => (problem.Id, problem.Instance));
        return
        [
            .. from problem in problems
               let leader = Leader(problem)
               select problem with { AnchorsFrom = leader == problem.Label ? null : leader },
        ];

        string? Leader(ProblemEntry problem)
        {
            var twins = alike[(problem.Id, problem.Instance)].Where(other => AreTwins(problem, other)).ToList();
            string? AmongTwins(string? label) => twins.Exists(twin => twin.Label == label) ? label : null;
            if (before.TryGetValue(problem.Label, out var kept))
            {
                return AmongTwins(kept);
            }

            return twins.TrueForAll(twin => twin.Budget == problem.Budget)
                ? null
                : twins.Select(twin => AmongTwins(before.GetValueOrDefault(twin.Label))).OfType<string>().FirstOrDefault()
                    ?? twins[0].Label;
        }
    }

    private static bool AreTwins(ProblemEntry one, ProblemEntry other) =>
        one.Anchors.Provisional && StudyDifference.IsSameChoice(one, other) && one.EstimatesAnchorsLike(other);
}
