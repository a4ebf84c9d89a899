using System.Text.Json;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Grouping;

/// <summary>One value of a key, by which problems or entrants are grouped.</summary>
/// <param name="Text">As a reader sees it.</param>
/// <param name="Number">Null unless it is a number.</param>
internal sealed record Level(string Text, double? Number = null)
{
    public static Level Of(JsonElement value) => new(
        Origin.Text(value),
        value.ValueKind == JsonValueKind.Number && double.IsFinite(value.GetDouble()) ? value.GetDouble() : null);

    /// <summary>Null unless the entry was varied in that key.</summary>
    public static Level? Of(PluginEntry entry, string key) =>
        entry.Origin?.Varied?.TryGetValue(key, out var value) == true ? Of(value) : null;

    /// <summary>Numbers ascend, and other values keep the study's order. Items without a level are left out.</summary>
    public static IReadOnlyList<(Level Level, T[] Members)> Group<T>(IEnumerable<T> items, Func<T, Level?> levelOf)
    {
        List<(Level Level, T[] Members)> groups =
            [.. items.GroupBy(levelOf).Where(same => same.Key is not null).Select(same => (same.Key!, same.ToArray()))];
        return groups.TrueForAll(same => same.Level.Number is not null) ? [.. groups.OrderBy(same => same.Level.Number)] : groups;
    }
}

/// <summary>A way to divide a study's problems into at least two parts. A problem that lacks the key is in none.</summary>
internal sealed record Facet(string Key, IReadOnlyList<(Level Level, ScoredProblem[] Members)> Parts)
{
    public const string Dimension = "dimension";
    public const string Budget = "budget";
    public const string Group = "group";

    /// <summary>Whether the key is one of <c>vary</c>, whose options may have any name.</summary>
    public bool IsVaried { get; private init; }

    /// <summary>Whether the parts of a common key hold different plug-ins, so that they do not compare.</summary>
    public bool IsUneven => IsCommon(Key) && Parts.Any(part => !PluginsOf(part.Members).SetEquals(PluginsOf(Parts[0].Members)));

    /// <summary>The dimension, the budget and the other varied keys, and then the group, suite and family.</summary>
    public static IReadOnlyList<Facet> AllOf(IReadOnlyList<ScoredProblem> problems)
    {
        var keys = problems.SelectMany(problem => problem.Entry.Origin?.Varied?.Keys ?? []);
        List<Facet> facets =
        [
            Dimensions(problems),
            .. keys.Prepend(Budget).Except([Dimension]).Select(key => Varied(key, problems)),
            By(Group, problems, entry => entry.Group),
        ];
        foreach (var facet in new[] { By("suite", problems, entry => entry.Origin?.Suite), Families(problems) })
        {
            if (!facets.Exists(facet.DividesLike))
            {
                facets.Add(facet);
            }
        }

        // Groups of one problem each would only repeat the problems' own tables.
        return [.. facets.Where(one => one.Parts.Count > 1 && (one.IsVaried || one.Parts.Any(part => part.Members.Length > 1)))];
    }

    private static bool IsCommon(string key) => key is Dimension or Budget or InstanceBlocks.Key;

    private static HashSet<string> PluginsOf(IEnumerable<ScoredProblem> problems) => [.. problems.Select(one => one.Entry.Id)];

    private static Facet By(string key, IEnumerable<ScoredProblem> problems, Func<ProblemEntry, string?> name) =>
        new(key, Level.Group(problems, problem => name(problem.Entry) is { } text ? new(text) : null));

    private static Facet Families(IEnumerable<ScoredProblem> problems) =>
        By("family", problems, entry => entry.Origin?.Family ?? entry.Label);

    // Two plug-ins may mean different things by one option, as by a function's number, so their values are kept apart.
    private static Facet Varied(string key, IReadOnlyList<ScoredProblem> problems)
    {
        var isShared = IsCommon(key) || PluginsOf(problems.Where(one => Level.Of(one.Entry, key) is not null)).Count == 1;
        return new(key, Level.Group(problems, problem => LevelOf(problem.Entry))) { IsVaried = true };

        Level? LevelOf(ProblemEntry entry) =>
            Level.Of(entry, key) is not { } level ? null : isShared ? level : new($"{entry.Id} {level.Text}");
    }

    // A study whose budget grows with the dimension has an entry for each dimension, and does not vary it.
    private static Facet Dimensions(IReadOnlyList<ScoredProblem> problems)
    {
        var sizes = problems.Select(problem => problem.Entry)
            .Where(entry => entry.Origin?.Varied is not null)
            .DistinctBy(entry => (entry.Id, entry.Variables.Count))
            .CountBy(entry => entry.Id)
            .ToDictionary();
        return new(Dimension, Level.Group(problems, problem => LevelOf(problem.Entry))) { IsVaried = true };

        Level? LevelOf(ProblemEntry entry) => Level.Of(entry, Dimension)
            ?? (sizes.GetValueOrDefault(entry.Id) > 1 ? new($"{entry.Variables.Count}", entry.Variables.Count) : null);
    }

    private bool DividesLike(Facet other) =>
        Parts.Count == other.Parts.Count && Parts.All(part => other.Parts.Any(like => like.Members.SequenceEqual(part.Members)));
}
