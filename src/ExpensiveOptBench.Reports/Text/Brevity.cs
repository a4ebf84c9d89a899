using ExpensiveOptBench.Reports.Grouping;
using ExpensiveOptBench.Reports.Scoring;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>Keeps lists of problems and of notes short in a crowded study. In any other they stay whole.</summary>
internal static class Brevity
{
    private const int MostNamed = 3;
    private const int MostValuesNamed = 6;

    /// <summary>As in "a and b", "all 480 problems" or "the 240 problems with dimension 10 or 20".</summary>
    public static string Name(this ScoredStudy study, IEnumerable<string> problems)
    {
        string[] labels = [.. problems];
        return !study.Overview.IsCrowded || labels.Length <= MostNamed ? List(labels)
            : labels.Length == study.Problems.Count ? $"all {labels.Length} problems"
            : Shared(study.Overview.Facets, [.. labels]) is { } values ? $"the {labels.Length} problems with {values}"
            : $"{string.Join(", ", labels.Take(MostNamed - 1))} and {labels.Length - MostNamed + 1} other problems";
    }

    /// <summary>The first notes of one kind, and a count of the rest.</summary>
    public static IEnumerable<string> Digest(this ScoredStudy study, string topic, IEnumerable<string> notes, int most = 3)
    {
        string[] all = [.. notes];
        return !study.Overview.IsCrowded || all.Length <= most + 1 ? all :
        [
            .. all.Take(most),
            $"{all.Length - most} more notes on {topic} are left out. A report on up to {Overview.MostSingles} problems, chosen "
                + "with --problems, has all of theirs.",
        ];
    }

    // The values of one key that pick out just these problems, the fewer the better; null if no key does.
    private static string? Shared(IEnumerable<Facet> facets, HashSet<string> labels) => (
        from facet in facets
        let whole = facet.Parts.Where(part => part.Members.All(problem => labels.Contains(problem.Label))).ToList()
        where whole.Count <= MostValuesNamed && whole.Sum(part => part.Members.Length) == labels.Count
        orderby whole.Count
        select $"{facet.Key} {List(whole.Select(part => part.Level.Text), "or")}").FirstOrDefault();
}
