using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Plugins;

/// <summary>A named list of problems, as a DLL's <see cref="SuiteAttribute"/> declares it.</summary>
internal sealed record Suite(PluginAssembly Assembly, string Id, string Version, string Summary, string Problems)
{
    /// <summary>Its entries, placed on the line of the study that names it.</summary>
    /// <exception cref="InputException">The declaration is not a list of entries.</exception>
    public List<SourceNode> Entries(int line)
    {
        var fault = $"{Assembly.Path}: its suite \"{Id}\" must be a JSON list of problems, with no other suite among them.";
        try
        {
            return SourceNode.Of(SourceNode.Parse(Problems).Value, line) is { Kind: JsonValueKind.Array, Children: [_, ..] all }
                && all.TrueForAll(entry => entry.Kind == JsonValueKind.String || entry.Member("use") is not null)
                    ? all
                    : throw new InputException(fault);
        }
        catch (JsonException error)
        {
            throw new InputException($"{fault} {error.Message}", error);
        }
    }
}
