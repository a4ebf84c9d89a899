using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>Reads and rewrites an entry of a study before it is bound.</summary>
internal static class EntryNode
{
    /// <summary>The entry as an object, if it was written as a bare id.</summary>
    public static SourceNode InFull(SourceNode entry) =>
        entry.Kind == JsonValueKind.String ? SourceNode.Empty(entry.Line).With("use", entry) : entry;

    /// <summary>Null where binding will report the entry's error.</summary>
    public static string? Label(SourceNode entry) => Text(entry.Stated("as") ?? entry.Member("use"));

    public static string? Text(SourceNode? node) => node?.Kind == JsonValueKind.String ? node.Value.GetString() : null;

    /// <summary>The value at a path of keys, if there is one.</summary>
    public static SourceNode? At(SourceNode? node, IEnumerable<string> path) =>
        path.Aggregate(node, (at, key) => at?.Stated(key));

    /// <summary>The object with a value at a path of keys. Objects on the way are made if need be.</summary>
    public static SourceNode With(SourceNode? node, ReadOnlySpan<string> path, SourceNode value) =>
        path is [var key, .. var rest]
            ? (node ?? SourceNode.Empty(value.Line)).With(key, With(node?.Stated(key), rest, value))
            : value;
}
