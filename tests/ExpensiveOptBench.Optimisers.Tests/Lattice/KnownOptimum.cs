using System.Reflection;
using System.Text.Json;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Optimisers.Tests;

/// <summary>Creates the built-in problems with known optima or anchors, whose classes are internal.</summary>
internal static class KnownOptimum
{
    public static IProblem Problem(string id, string options = "{}", string library = "TestFunctions")
    {
        var plugin = new PluginClass(Assembly.Load($"ExpensiveOptBench.Problems.{library}").GetTypes()
            .Single(type => type.GetCustomAttribute<ProblemAttribute>()?.Id == id));
        var bound = JsonSerializer.Deserialize(options, plugin.OptionsType ?? typeof(object), JsonSerializerOptions.Web);
        return plugin.CreateProblem(new(), bound);
    }
}
