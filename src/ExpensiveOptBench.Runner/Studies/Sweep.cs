using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>Turns an entry with <c>vary</c> into one entry for each combination of its values.</summary>
internal sealed class Sweep(PluginKind kind, PluginCatalogue catalogue, Diagnostics diagnostics)
{
    public const string Key = "vary";
    public const int MostEntries = 10_000;

    private const string Options = "options";

    /// <summary>Where a key of <c>vary</c> leads within an entry. Dots lead into options that are objects.</summary>
    public string[] PathOf(string key) => key.Split('.') switch
    {
        [Options, _, ..] path => path,
        [var own] when kind == PluginKind.Problem && own.ToUpperInvariant() is "INSTANCE" or "BUDGET" => [own],
        var path => [Options, .. path],
    };

    public bool AreSame(string key, string other) => PathOf(key).SequenceEqual(PathOf(other), StringComparer.OrdinalIgnoreCase);

    /// <summary>The last key changes fastest. There are none if the entry has errors, which go to the diagnostics.</summary>
    public List<SourceNode> Expand(SourceNode entry)
    {
        if (entry.Stated(Key) is not { } vary || EntryNode.Label(entry) is not { } family)
        {
            return [entry];
        }

        if (!IsSound(entry, vary))
        {
            return [];
        }

        var plain = EntryNode.With(entry.Without(Key), ["origin", "family"], SourceNode.From(family, entry.Line));
        List<(SourceNode Entry, string Label)> made = [(plain, family)];
        foreach (var (key, axis) in Axes(entry, vary))
        {
            made =
            [
                .. from one in made
                   from value in axis.Children
                   let changed = EntryNode.With(one.Entry, PathOf(axis.Key), value)
                   let label = $"{one.Label} {key}={Origin.Text(value.Value)}"
                   select (EntryNode.With(changed, ["origin", "varied", key], value), label),
            ];
        }

        if (made.Find(one => one.Label.Length > Choice.LongestLabel).Label is { } tooLong)
        {
            diagnostics.Add(
                vary,
                $"the label \"{tooLong[..60]}...\" has over {Choice.LongestLabel} characters. Vary shorter values, or write each "
                    + "entry out with its own \"as\".");
            return [];
        }

        return made.ConvertAll(one => one.Entry.With("as", SourceNode.From(one.Label, entry.Line)));
    }

    // Labels fix the random numbers, so they must not depend on how a formatter has ordered the keys.
    private IEnumerable<(string Key, SourceNode Axis)> Axes(SourceNode entry, SourceNode vary)
    {
        var plugin = catalogue.All(kind).Find(one => one.Id == EntryNode.Text(entry.Member("use")));
        var options = catalogue.Loadable(plugin is null ? [] : [plugin]).SelectMany(one => one.Class.Options.Members)
            .Select(member => member.Key).ToList();
        string[] order = [.. options.Select(key => $"{Options}.{key}"), "instance", "budget"];
        var named =
            from axis in vary.Children
            let path = PathOf(axis.Key)
            let head = string.Join('.', path.Take(2))
            let place = Array.FindIndex(order, known => known.Equals(head, StringComparison.OrdinalIgnoreCase))
            let full = string.Join('.', [place < 0 ? head : order[place], .. path.Skip(2)])
            let brief = path.Length > 1 ? full[(Options.Length + 1)..] : full
            select (Place: place, Key: AreSame(brief, full) ? brief : full, Axis: axis);
        return named.OrderBy(one => one.Place).ThenBy(one => one.Key, StringComparer.Ordinal).Select(one => (one.Key, one.Axis));
    }

    private bool IsSound(SourceNode entry, SourceNode vary)
    {
        var before = diagnostics.Count;
        if (vary is not { Kind: JsonValueKind.Object, Children: [_, ..] })
        {
            diagnostics.Add(vary, "\"vary\" must give a list of values for at least one key, as in { \"budget\": [50, 200] }.");
            return false;
        }

        foreach (var twin in entry.Children.Where(one => one != vary && one.Key.Equals(Key, StringComparison.OrdinalIgnoreCase)))
        {
            diagnostics.Add(twin, $"\"vary\" is given twice, here and on line {vary.Line}. Put all its keys in one.");
        }

        foreach (var axis in vary.Children)
        {
            if (Fault(entry, vary, axis) is { } fault)
            {
                diagnostics.Add(axis, $"\"{axis.Key}\" in \"vary\" {fault}");
            }
        }

        if (vary.Children.Aggregate(1.0, (count, axis) => count * axis.Children.Count) is > MostEntries and var count)
        {
            diagnostics.Add(
                vary, FormattableString.Invariant($"\"vary\" makes {count} entries, and the limit is {MostEntries}. Vary less."));
        }

        return diagnostics.Count == before;
    }

    private string? Fault(SourceNode entry, SourceNode vary, SourceNode axis)
    {
        var path = PathOf(axis.Key);
        if (axis is not { Kind: JsonValueKind.Array, Children: [_, ..] })
        {
            return axis.Kind == JsonValueKind.Array ? "has no values. Give at least one." : $"must be a list in [ ], not {axis}.";
        }

        if (vary.Children.Find(other => AreSame(other.Key, axis.Key)) is { } first && first != axis)
        {
            return $"is given twice, here and on line {first.Line}. Keep one.";
        }

        if (EntryNode.At(entry, path) is { } stated)
        {
            return $"is also given one value, on line {stated.Line}. Keep one of the two.";
        }

        if (entry.Stated("anchors") is { } anchors && !AreSame(axis.Key, "budget"))
        {
            return $"makes other problems, which cannot all have the \"anchors\" of line {anchors.Line}. Remove those, or write "
                + "each entry out.";
        }

        if (Enumerable.Range(1, path.Length - 1).Select(depth => EntryNode.At(entry, path[..depth]))
            .FirstOrDefault(holder => holder is { Kind: not JsonValueKind.Object }) is { } flat)
        {
            return $"leads into \"{flat.Key}\", which is {flat} and not an object. Vary the whole of it.";
        }

        return axis.Children.GroupBy(value => Origin.Text(value.Value)).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? $"has the value {twice.First()} twice. Keep one; \"repeats\" runs an entry several times."
            : null;
    }
}
