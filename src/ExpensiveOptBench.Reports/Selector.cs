using System.Text.RegularExpressions;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports;

/// <summary>Picks a study's entries by a label, or by what they share, as in <c>bbob dimension=5 group=separable</c>.</summary>
internal static partial class Selector
{
    public static List<string> Labels(string text, IReadOnlyList<PluginEntry> entries)
    {
        var conditions = Keys().Split(text).Where(part => part.Length > 0).ToList();
        var matching = entries.Where(entry => conditions.Count > 0 && !conditions.Except(Traits(entry)).Any());
        return entries.Any(entry => entry.Label == text) ? [text] : [.. matching.Select(entry => entry.Label)];
    }

    private static IEnumerable<string> Traits(PluginEntry entry)
    {
        var (origin, problem) = (entry.Origin, entry as ProblemEntry);
        var suite = origin?.Suite is { } named ? named[..Math.Max(0, named.LastIndexOf(' '))] : null;
        string?[] traits =
        [
            origin?.Family,
            suite,
            suite is null ? null : $"suite={suite}",
            problem?.Group is { } group ? $"group={group}" : null,
            problem is null ? null : FormattableString.Invariant($"dimension={problem.Variables.Count}"),
            problem is null ? null : FormattableString.Invariant($"budget={problem.Budget:G29}"),
            .. origin?.Varied?.Select(varied => $"{varied.Key}={Origin.Text(varied.Value)}") ?? [],
        ];
        return traits.OfType<string>();
    }

    // A value may hold spaces, so a condition ends only where the next key begins.
    [GeneratedRegex(@" +(?=[^ =]+=)")]
    private static partial Regex Keys();
}
