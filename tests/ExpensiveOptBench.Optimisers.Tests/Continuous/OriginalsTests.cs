using System.Reflection;
using System.Text.Json;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests;

/// <summary>Our methods against measurements of the libraries that they follow, as in docs/optimisers/continuous.md.</summary>
[Long]
public class OriginalsTests(ITestOutputHelper output)
{
    private const string Plain = """{ "model": false }""", Radius = """{ "radius": 0.1 }""", Edge = """{ "edge": 0.1 }""";

    // The originals are cmaes, pycma, Py-BOBYQA and SciPy. Py-BOBYQA had not solved function 10 after 1,000 evaluations.
    [Theory]
    [InlineData("cma-es", Plain, "bbob", 1, 5, 399)]
    [InlineData("cma-es", Plain, "bbob", 8, 5, 1713)]
    [InlineData("cma-es", Plain, "bbob", 10, 5, 1179)]
    [InlineData("cma-es", Plain, "bbob-mixint", 1, 10, 631)]
    [InlineData("cma-es", "{}", "bbob", 1, 5, 48)]
    [InlineData("cma-es", "{}", "bbob", 8, 5, 381)]
    [InlineData("cma-es", "{}", "bbob", 10, 5, 257)]
    [InlineData("cma-es", "{}", "bbob-mixint", 1, 10, 631)]
    [InlineData("bobyqa", Radius, "bbob", 1, 5, 14)]
    [InlineData("bobyqa", Radius, "bbob", 8, 5, 414)]
    [InlineData("nelder-mead", Edge, "bbob", 1, 5, 144)]
    [InlineData("nelder-mead", Edge, "bbob", 8, 5, 384)]
    [InlineData("nelder-mead", Edge, "bbob", 10, 5, 754)]
    public void It_needs_at_most_half_as_many_evaluations_again_as_its_original(
        string id, string options, string suite, int function, int dimension, int original)
    {
        // A tiny budget would change bobyqa's design.
        var budget = Math.Max(100, 2 * original);
        var needed =
            from instance in Enumerable.Range(1, 9)
            let problem = Bbob(suite, function, dimension, instance)
            let trial = Trial.Run(problem, BuiltIn.Optimiser(id, options), budget, seed: instance)
            select 1 + trial.Evaluations.TakeWhile(one => one.Objective - problem.Info.Anchors!.Best > 1e-4).Count();

        var median = needed.Order().ElementAt(4);

        output.WriteLine($"{id} {options} on {suite} {function}: {median} against {original}");
        Assert.InRange(median, 1, 1.5 * original);
    }

    // The rivals are pycma's lq-CMA-ES and SciPy's COBYQA. Other instances move such a mean by about 0.2.
    [Theory]
    [InlineData("cma-es", -0.54)]
    [InlineData("bobyqa", -0.32)]
    public void On_all_of_BBOB_it_leaves_no_larger_gaps_than_its_rival(string id, double rival)
    {
        int[] dimensions = [5, 10];
        var gaps =
            from function in Enumerable.Range(1, 24)
            from dimension in dimensions
            from instance in Enumerable.Range(1, 3)
            let problem = Bbob("bbob", function, dimension, instance)
            let trial = Trial.Run(problem, BuiltIn.Optimiser(id), 40 * dimension, seed: (10 * function) + instance)
            select Math.Log10(Math.Max(1e-8, trial.Assess(problem) - problem.Info.Anchors!.Best));

        var mean = gaps.Average();

        output.WriteLine($"{id}: {mean:F2} against {rival}");
        Assert.InRange(mean, -8, rival + 0.2);
    }

    // SimOpt 1.2.4's ASTRO-DF from the centre, with a budget of 1,000: the mean and standard error of 5 repeats.
    [Theory]
    [InlineData("activity-network", 25.73, 1.13)]
    [InlineData("continuous-inventory", 541.1, 2.1)]
    [InlineData("newsvendor", 0.441, 0.014)]
    [InlineData("gamma-likelihood", -4.725, 0.030)]
    [InlineData("dynamic-newsvendor", 155.0, 0)]
    [InlineData("iron-ore", 54_000, 44_000)]
    public void Astro_df_is_not_clearly_behind_SimOpts(string id, double theirs, double theirError)
    {
        var problem = new Centred(KnownOptimum.Problem(id, library: "Operations"));
        var ours = new Numerics.RunningMoments();
        foreach (var seed in Enumerable.Range(0, 10))
        {
            ours.Add(Trial.Run(problem, BuiltIn.Optimiser("astro-df"), 1000, seed).Assess(problem, 2000));
        }

        output.WriteLine($"{id}: {ours.Mean:G4} ± {ours.StandardError:G2} against {theirs}");
        var loss = problem.Info.Goal == Goal.Maximise ? theirs - ours.Mean : ours.Mean - theirs;
        Assert.InRange(loss, double.MinValue, 2 * double.Hypot(theirError, ours.StandardError));
    }

    private static IProblem Bbob(string suite, int function, int dimension, int instance)
    {
        var plugin = new PluginClass(Assembly.Load("ExpensiveOptBench.Problems.Bbob").GetTypes()
            .Single(type => type.GetCustomAttribute<ProblemAttribute>()?.Id == suite));
        var options = JsonSerializer.SerializeToElement(new { function, dimension });
        return plugin.CreateProblem(
            new() { Instance = (ulong)instance }, options.Deserialize(plugin.OptionsType!, JsonSerializerOptions.Web));
    }

    private sealed class Centred(IProblem problem) : IProblem
    {
        public ProblemInfo Info { get; } = problem.Info with { Space = AtCentre(problem.Info.Space) };

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
            problem.Simulate(point, fidelity, streams);

        private static Space AtCentre(Space space) =>
            new(space.Variables, start: space.FromUnit([.. space.Variables.Select(_ => 0.5)]));
    }
}
