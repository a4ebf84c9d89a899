using System.Text.Json;

namespace ExpensiveOptBench.Runner.Binding;

/// <param name="given">The plug-in's options in the study file, if any.</param>
/// <param name="files">Those of the plug-in's entry.</param>
internal sealed class OptionReader(SourceNode? given, InputFiles files) : IOptionReader
{
    public T Read<T>(JsonElement options, string owner)
        where T : class
    {
        var (node, diagnostics) = (SourceNode.Of(options), new Diagnostics(null));
        foreach (var member in new RecordShape(typeof(T)).Members)
        {
            if (given?.Member(member.Key) is { Kind: not JsonValueKind.Null } overriding)
            {
                node.Children.RemoveAll(child => child.Key.Equals(member.Key, StringComparison.OrdinalIgnoreCase));
                node.Children.Add(overriding);
            }
        }

        var record = new Binder(diagnostics, files).Bind(node, typeof(T), owner);
        diagnostics.ThrowIfAny();
        return (T)record!;
    }
}
