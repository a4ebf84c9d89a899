using System.Text.Json;
using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Runs a program as an optimiser in memory, through the built plug-in and the real budget loop.</summary>
internal static class Entrant
{
    public static PluginCatalogue BuiltIns { get; } = new(Path.Combine(Eob.Folder, "plugins"));

    public static string Python => Prerequisite.Program("python3");

    public static string Fixture(string name) =>
        Repository.PathTo($"tests/ExpensiveOptBench.EndToEnd.Tests/Fixtures/Programs/{name}");

    /// <summary>The examples and tutorials name this interpreter.</summary>
    public static void RequireDebianPackage(string module) =>
        Prerequisite.Require(Directory.Exists($"/usr/lib/python3/dist-packages/{module}"), $"Debian's python3-{module}");

    /// <summary>The optimiser is told of <paramref name="timeLimit"/>, but no watchdog enforces it.</summary>
    public static Trial Run(
        Scratch scratch, string id, object options, ProblemInfo problem, decimal budget, long seed = 0,
        TimeSpan? timeLimit = null) =>
        Trial.Attempt(
            new ProblemSetup(new Sum(problem), "sum", budget),
            context => ((IOptimiserSource)BuiltIns).Create(
                id, JsonSerializer.SerializeToElement(options), context with { Folder = scratch.Folder, TimeLimit = timeLimit }),
            seed);

    /// <summary>The sum of the point's values, which fails where the first is negative. Each output is a random number.</summary>
    private sealed record Sum(ProblemInfo Info) : IProblem
    {
        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => point[0] < 0
            ? Outcome.Failure("negative")
            : new(point.Sum(), [.. Info.Outputs.Select(name => streams[name].NextDouble())]);
    }
}
