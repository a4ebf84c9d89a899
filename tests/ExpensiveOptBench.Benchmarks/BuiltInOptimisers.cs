using System.Reflection;
using System.Text.Json;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>The optimisers that this program is built with, by id and with their default options.</summary>
internal sealed class BuiltInOptimisers : IOptimiserSource
{
    private readonly Dictionary<string, PluginClass> classes =
        Directory.GetFiles(AppContext.BaseDirectory, "ExpensiveOptBench.Optimisers.*.dll")
            .SelectMany(path => Assembly.Load(Path.GetFileNameWithoutExtension(path)).GetTypes())
            .Where(type => type.IsDefined(typeof(OptimiserAttribute)))
            .Select(type => new PluginClass(type))
            .ToDictionary(plugin => plugin.Attribute.Id);

    public bool Enters(string id, SearchTask task) => classes[id].WhyNot(task, Options(id)) is null;

    public IOptimiser Create(string id, JsonElement? options, OptimiserContext context) =>
        classes[id].CreateOptimiser(context with { Optimisers = this }, Options(id));

    private object? Options(string id) => classes[id].OptionsType is { } type ? Activator.CreateInstance(type) : null;
}
