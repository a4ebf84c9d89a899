using System.Text.Json;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Optimisers.Tests;

/// <summary>Creates the built-in optimisers by id, each able to hand work to the others.</summary>
internal static class BuiltIn
{
    private static readonly PluginCatalogue Catalogue = new(AppContext.BaseDirectory + "no-built-ins");

    static BuiltIn() =>
        Array.ForEach(Directory.GetFiles(AppContext.BaseDirectory, "ExpensiveOptBench.Optimisers.*.dll"), path =>
            Catalogue.Add(path));

    public static Func<OptimiserContext, IOptimiser> Optimiser(string id, string options = "{}") => context =>
        ((IOptimiserSource)Catalogue).Create(id, JsonElement.Parse(options), context with { Optimisers = Catalogue });
}
