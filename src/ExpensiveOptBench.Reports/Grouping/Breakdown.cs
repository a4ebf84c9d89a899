using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Grouping;

/// <summary>An entrant's mean score in a slice, or that of a varied optimiser's entries with one value of an option.</summary>
internal sealed record SliceScore(string Optimiser, double Score, double? Low, double? High)
{
    public static SliceScore Of(string optimiser, MeanScore mean) => new(optimiser, mean.Score, mean.Low, mean.High);
}

/// <summary>The scores at one value of a key.</summary>
/// <param name="Value">The value, as text.</param>
/// <param name="Number">The same if it is a number; else null.</param>
/// <param name="ProblemCount">How many problems the scores are means over.</param>
/// <param name="IntervalsOver"><c>repeats</c> or <c>instances</c>.</param>
/// <param name="Scores">Of those who entered all these problems.</param>
internal sealed record Slice(
    string Value, double? Number, int ProblemCount, string IntervalsOver, IReadOnlyList<SliceScore> Scores)
{
    public SliceScore? ScoreOf(string entrant) => Scores.FirstOrDefault(score => score.Optimiser == entrant);
}

/// <summary>Mean scores by the values of one key. JSON reports hold it under these names.</summary>
/// <param name="Key">What was varied, or else <c>group</c>, <c>suite</c> or <c>family</c>.</param>
/// <param name="Optimiser">The varied optimiser whose option the key is; null for a key of the problems.</param>
/// <param name="Slices">At least two.</param>
internal sealed record Breakdown(string Key, string? Optimiser, IReadOnlyList<Slice> Slices)
{
    /// <summary>Beyond this many values, a table or a chart is of no use to a reader.</summary>
    private const int MostValuesShown = 60;

    internal bool IsShown => Slices.Count <= MostValuesShown;

    /// <summary>Whether the values measure something, so that a line may join them. Some numbers are only names.</summary>
    internal bool IsScale => Key is not ("function" or InstanceBlocks.Key) && Slices.All(slice => slice.Number is not null);

    /// <summary>Whether a scale's values are better spread by their logarithms.</summary>
    internal bool IsLogarithmic => IsScale && Slices[0].Number > 0 && Slices[^1].Number >= 4 * Slices[0].Number;

    /// <inheritdoc cref="Facet.IsUneven"/>
    internal bool IsUneven { get; private init; }

    /// <summary>Those with a score in some slice, in the order of the leaderboards.</summary>
    internal IReadOnlyList<string> Entrants { get; private init; } = [];

    /// <summary>The problems that any slice rests on.</summary>
    internal IReadOnlyList<ScoredProblem> Problems { get; private init; } = [];

    /// <summary>Those by the problems' keys, and then those by the optimisers' options.</summary>
    public static IReadOnlyList<Breakdown> AllOf(ScoredStudy study, IEnumerable<Facet> facets)
    {
        var byOption =
            from entry in study.Manifest.Optimisers
            where entry.Origin?.Varied is not null && study.Ranked.Contains(entry.Label)
            group entry by entry.Origin!.Family into family
            from key in family.SelectMany(entry => entry.Origin!.Varied!.Keys).Distinct()
            select Of(study, family.Key, [.. family], key);
        return [.. facets.Select(facet => Of(facet, study.Ranked)).Concat(byOption).Where(one => one.Slices.Count > 1)];
    }

    private static Breakdown Of(Facet facet, IReadOnlyList<string> ranked)
    {
        Slice[] slices =
        [
            .. from part in facet.Parts
               let entrants = ranked.Intersect(Leaderboard.EntrantsOf(part.Members)).ToList()
               where entrants.Count > 0
               select SliceOf(part.Level, part.Members, entrants.Select(entrant => (entrant, new[] { entrant }))),
        ];
        return new(facet.Key, null, slices)
        {
            IsUneven = facet.IsUneven,
            Entrants = [.. ranked.Intersect(slices.SelectMany(slice => slice.Scores, (_, score) => score.Optimiser))],
            Problems = [.. facet.Parts.SelectMany(part => part.Members)],
        };
    }

    // All values are judged on the same problems, or one that skipped the hard ones would look best.
    private static Breakdown Of(ScoredStudy study, string family, PluginEntry[] entries, string key)
    {
        ScoredProblem[] common =
            [.. study.Problems.Where(problem => problem.Ranks && entries.All(entry => problem.WasEnteredBy(entry.Label)))];
        var slices =
            from part in common.Length > 0 ? Level.Group(entries, entry => Level.Of(entry, key)) : []
            select SliceOf(part.Level, common, [(family, Array.ConvertAll(part.Members, entry => entry.Label))]);
        return new(key, family, [.. slices]) { Entrants = [family], Problems = common };
    }

    private static Slice SliceOf(Level level, ScoredProblem[] problems, IEnumerable<(string Name, string[] Entrants)> rows)
    {
        var scored = Leaderboard.InSummingOrder(problems);
        var instances = InstanceBlocks.Of(scored);
        return new(
            level.Text,
            level.Number,
            problems.Length,
            InstanceBlocks.NameOf(instances),
            [.. rows.Select(row => SliceScore.Of(row.Name, MeanScore.Of(row.Entrants, scored, instances)))]);
    }
}
