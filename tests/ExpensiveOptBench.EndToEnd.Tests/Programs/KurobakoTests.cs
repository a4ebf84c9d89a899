using System.Text.Json;
using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Runner;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class KurobakoTests : IDisposable
{
    private static readonly ProblemInfo Mixed = new(new Space(
        [
            Variable.Integer("n", -1, 2),
            Variable.Continuous("fixed", 4, 4),
            Variable.Continuous("rate", 1e-19, 1e-14, Scale.Log),
            Variable.Categorical("kind", "a", "b", "c"),
        ],
        [LinearConstraint.AtMost("cap", [1, 0, 0, 1], 3)]))
    {
        Fidelities = [Fidelity.High, new("rough", 0.5m)],
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_solver_reaches_every_feasible_whole_value_and_is_told_each_result()
    {
        var trial = Solve("random", budget: 200);

        Assert.Null(trial.End.Error);
        Assert.Equal((4 * 3) - 1, trial.Evaluations.Select(one => (one.X[0], one.X[3])).Distinct().Count());
        Assert.Equal(
            trial.Evaluations.Select(one => one.X[0] < 0 ? [] : new[] { one.X.Sum() }),
            Told().Select(told => told.GetProperty("values").Deserialize<double[]>()));
    }

    [Fact]
    public void Steps_are_the_fidelities_from_the_cheapest_and_a_pruned_trial_costs_nothing()
    {
        var trial = Solve("halving", budget: 3);

        Assert.Equal([1, 0, 1, 0], trial.Evaluations.Select(one => one.Fidelity));
        Assert.Equal(["0:1", "2:2", "3:1", "5:2"],
            Told().Select(told => $"{told.GetProperty("id")}:{told.GetProperty("current_step")}"));
    }

    [Fact]
    public void A_warm_start_costs_nothing_and_is_told_step_0_without_a_value()
    {
        var trial = Solve("warm", budget: 2);

        Assert.Equal([0, 0], trial.Evaluations.Select(one => one.Fidelity));
        Assert.Equal([0, 0, 0, 2, 2], Told().Select(told => told.GetProperty("current_step").GetInt32()));
        Assert.All(Told().Take(3), told => Assert.Equal(0, told.GetProperty("values").GetArrayLength()));
    }

    [Theory]
    [InlineData("outside", "suggested 4 for \"n\"")]
    [InlineData("narrow", "lacks the capability UNIFORM_DISCRETE")]
    [InlineData("error", "the error BUG: no idea")]
    public void A_solver_at_fault_fails_its_run_with_the_cause(string mode, string cause) =>
        Assert.Contains(cause, Solve(mode, 5).End.Error);

    [Theory]
    [InlineData("1", "high 1")]
    [InlineData("100", "high 1, step-33 0.33, step-11 0.11, step-3 0.03")]
    [InlineData("[0, 3, 10]", "high 1, step-3 0.3")]
    [InlineData("[4, 12, 36, 40]", "high 1, step-12 0.3, step-4 0.1")]
    public void A_problem_has_inclusive_bounds_and_its_steps_as_fidelities(string steps, string fidelities)
    {
        using var study = Problem(steps);
        var info = study.Definition.Problem("kurobako").Info;

        Assert.Equal([(0.5, Math.BitDecrement(10)), (-3, 2), (0, 4)],
            info.Space.Variables.Select(variable => (variable.Min, variable.Max)));
        Assert.Equal(Scale.Log, info.Space.Variables[0].Scale);
        Assert.Equal(fidelities, string.Join(", ", info.Fidelities.Select(fidelity => $"{fidelity.Name} {fidelity.Cost}")));
    }

    [Theory]
    [InlineData(1, "UNEVALUABLE_PARAMS")]
    [InlineData(2, "could not evaluate")]
    [InlineData(3, "NaN")]
    [InlineData(4, "out of luck")]
    public void A_problem_goes_on_after_a_failed_replication(int mood, string cause)
    {
        using var study = Problem("9");
        var setup = study.Definition.Problem("kurobako");
        var streams = new RandomStreams(5);

        Assert.Contains(cause, setup.Simulate([1, 1, mood], 0, 0, 0).Error);
        var next = setup.Problem.Simulate([3, -2, 0], setup.Info.Fidelities[1], streams);

        Assert.Equal((3 * 3) - 2, next.Objective);
        Assert.Equal([3, streams.Seed], next.Outputs);
    }

    private IEnumerable<JsonElement> Told() => File.ReadLines(scratch.PathTo("told.txt")).Select(line => JsonElement.Parse(line));

    private Trial Solve(string mode, int budget) =>
        Entrant.Run(scratch, "kurobako",
            new { Command = new[] { Entrant.Python, Entrant.Fixture("kurobako_solver.py"), mode } }, Mixed, budget);

    private Study Problem(string steps)
    {
        var command = JsonSerializer.Serialize(new[] { Entrant.Python, Entrant.Fixture("kurobako_problem.py"), steps });
        var study =
            $$"""{ "problems": [{ "use": "kurobako", "options": { "command": {{command}} } }], "optimisers": ["random"] }""";
        return Study.Load(scratch.Write("bench.json", study), Entrant.BuiltIns.BuiltInFolder);
    }
}
