using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Results.Pooling;

/// <summary>Describes several comparable studies as one.</summary>
internal static class PooledManifest
{
    private const string NotRun = "no folder holds such runs";

    /// <param name="parts">The studies.</param>
    /// <param name="isOneStudy">Whether the first is the user's study, and the rest what it stands beside.</param>
    public static Manifest Of(IReadOnlyList<Manifest> parts, bool isOneStudy)
    {
        // Stored results that a study stands beside keep their anchors.
        var senior = parts.OrderBy(part => part.Unranked is null).ToList();
        var entries = senior.SelectMany(part => part.Problems).ToLookup(problem => problem.Label);
        var labels = parts.SelectMany(part => part.Problems, (_, problem) => problem.Label).Distinct().ToList();
        var ranked = parts.SelectMany(part => part.Problems.Select(problem => problem.Label).Except(part.Unranked ?? []));
        var whole = parts.Aggregate((all, part) => all.AlsoMadeBy(part)) with
        {
            Name = isOneStudy ? parts[0].Name : string.Join(" + ", parts.Select(part => part.Name).Distinct()),
            Study = isOneStudy ? parts[0].Study : null,
            Confidential = parts.Any(part => part.Confidential),
            Complete = parts.All(part => part.Complete),
            Problems = SharingAnchors(labels.ConvertAll(label => Joined([.. entries[label]])), senior[0]),
            Unranked = [.. labels.Except(ranked)],
            Optimisers = [.. parts.SelectMany(part => part.Optimisers).DistinctBy(entry => entry.Label)],
            Variants = [.. parts.SelectMany(part => part.Variants).DistinctBy(pair => (pair.Problem, pair.Optimiser))],
            Parts = [.. Parts(parts)],
        };
        var entered = parts.SelectMany(part => (part with { Repeats = 1 }).Runs(), (_, run) => (run.Problem, run.Optimiser))
            .ToHashSet();
        var reasons = parts.SelectMany(part => part.Skipped).ToLookup(pair => (pair.Problem, pair.Optimiser));
        return whole with
        {
            Skipped =
            [
                .. from problem in whole.Problems
                   from optimiser in whole.Optimisers
                   let pair = (problem.Label, optimiser.Label)
                   where !entered.Contains(pair)
                   select reasons[pair].FirstOrDefault() ?? new(problem.Label, optimiser.Label, NotRun),
            ],
        };
    }

    private static IEnumerable<PoolPart> Parts(IEnumerable<Manifest> parts)
    {
        HashSet<string> seen = [];
        return parts.Select(part =>
            new PoolPart(part.Name, part.ToolVersion, [.. part.Optimisers.Select(entry => entry.Label).Where(seen.Add)]));
    }

    // The winners of the play-offs were valued on the same random numbers, so the best of them is the pool's best plan.
    private static ProblemEntry Joined(List<ProblemEntry> same) =>
        (same.Find(entry => entry.Anchors.Baseline is not null) ?? same[0]) with
        {
            Playoff = same.Select(entry => entry.Playoff).OfType<Playoff>()
                .MinBy(playoff => same[0].Sign * playoff.Estimate?.Value ?? double.PositiveInfinity),
        };

    // A threshold problem's runs have been judged against its own region already.
    private static List<ProblemEntry> SharingAnchors(List<ProblemEntry> problems, Manifest first)
    {
        var byLabel = problems.ToDictionary(problem => problem.Label);
        return SharedAnchors.Among(problems, first.Problems).ConvertAll(problem => problem.Threshold is null
            ? problem with { Anchors = byLabel[problem.AnchorsLabel].Anchors }
            : byLabel[problem.Label]);
    }
}
