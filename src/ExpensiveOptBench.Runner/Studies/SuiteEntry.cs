using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>Turns <c>{ "suite": "care" }</c> into that suite's entries, each with the keys that the study adds.</summary>
internal sealed class SuiteEntry(PluginCatalogue catalogue, Sweep sweep, Diagnostics diagnostics)
{
    public const string Key = "suite";

    private const string Version = "version";

    private static readonly string[] OfOneProblem = ["use", "anchors", "history", "origin"];

    /// <summary>There are none if the entry has errors, which go to the diagnostics.</summary>
    public List<SourceNode> Expand(SourceNode entry)
    {
        if (entry.Stated(Key) is not { } named)
        {
            if (entry.Stated(Version) is { } stray)
            {
                diagnostics.Add(stray, "\"version\" belongs to a suite, and this entry names none. Remove it.");
            }

            return [entry];
        }

        try
        {
            var suite = Find(entry, named);
            var added = entry.Without(Key).Without(Version).Without("as");
            return suite.Entries(entry.Line).Select(EntryNode.InFull)
                .Select(member => Labelled(Merge(Yielding(member, added), added), suite, entry.Stated("as"))).ToList();
        }
        catch (InputException error)
        {
            diagnostics.Add(named, error.Message);
            return [];
        }
    }

    private static SourceNode Merge(SourceNode? own, SourceNode added) =>
        own?.Kind == JsonValueKind.Object && added.Kind == JsonValueKind.Object
            ? added.Children.Aggregate(own, (merged, child) => merged.With(child.Key, Merge(own.Member(child.Key), child)))
            : added;

    private static SourceNode Labelled(SourceNode member, Suite suite, SourceNode? prefix)
    {
        var label = prefix is null ? EntryNode.Label(member) : $"{EntryNode.Text(prefix)} {EntryNode.Label(member)}";
        var origin = SourceNode.From(new { family = label, suite = $"{suite.Id} {suite.Version}" }, member.Line);
        return member.With("as", SourceNode.From(label, member.Line)).With("origin", origin);
    }

    private Suite Find(SourceNode entry, SourceNode named)
    {
        if (entry.Children.Find(child => OfOneProblem.Contains(child.Key, StringComparer.OrdinalIgnoreCase)) is { } single)
        {
            throw new InputException($"\"{single.Key}\" belongs to one problem, and not to a suite. Remove one of the two.");
        }

        if (new[] { named, entry.Stated(Version), entry.Stated("as") }
            .FirstOrDefault(node => node is { Kind: not JsonValueKind.String }) is { } other)
        {
            throw new InputException($"\"{other.Key}\" must be text in quotes, not {other}.");
        }

        var suite = catalogue.FindSuite(EntryNode.Text(named)!);
        return EntryNode.Text(entry.Stated(Version)) is { } wanted && wanted != suite.Version
            ? throw new InputException(
                $"suite \"{suite.Id}\" is at version {suite.Version}, not {wanted}. Use a release that has that one, or change "
                + "\"version\".")
            : suite;
    }

    // What the study fixes is no longer varied by the suite, and what the study varies is no longer fixed by it.
    private SourceNode Yielding(SourceNode member, SourceNode added)
    {
        var varied = added.Stated(Sweep.Key)?.Children ?? [];
        foreach (var axis in varied)
        {
            var path = sweep.PathOf(axis.Key);
            member = EntryNode.At(member, path) is null ? member : EntryNode.With(member, path, SourceNode.From<string?>(null));
        }

        var vary = member.Stated(Sweep.Key)?.Children
            .Where(axis => EntryNode.At(added, sweep.PathOf(axis.Key)) is null)
            .Where(axis => !varied.Exists(other => sweep.AreSame(other.Key, axis.Key)))
            .Aggregate(SourceNode.Empty(member.Line), (kept, axis) => kept.With(axis.Key, axis));
        return vary is { Children: [_, ..] } ? member.With(Sweep.Key, vary) : member.Without(Sweep.Key);
    }
}
