using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class PythonModuleTests : IDisposable
{
    private static readonly ProblemInfo Rich = new(new Space(
        [
            Variable.Continuous("a", -1, 1),
            Variable.Integer("b", 1, 100, Scale.Log),
            Variable.Categorical("c", "red", "gr\u00fcn"),
        ],
        [LinearConstraint.AtMost("cap", [1, 1, 0], 3)],
        start: [0.5, 2, 1]))
    {
        Fidelities = [Fidelity.High, new("rough", 0.25m) { IsDeterministic = true }],
        Outputs = ["risk"],
        StochasticConstraints = [new("risk", 0) { Penalty = 10 }],
        PlanningModel = new(
            [Variable.Continuous("share", 0, 1)], [1, 2, 3, 4], 5, [LinearConstraint.AtLeast("work", [0, 0, 0, 1], 0.5)]),
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_task_arrives_whole() => AssertEndsWell(Run(Rich, """
        assert run.task == eob.Task(
            budget=10,
            variables=[
                eob.Variable("a", "continuous", -1, 1, "linear", []),
                eob.Variable("b", "integer", 1, 100, "log", []),
                eob.Variable("c", "categorical", 0, 1, "linear", ["red", "gr\u00fcn"])],
            linear_constraints=[eob.LinearConstraint("cap", [1, 1, 0], -math.inf, 3)],
            start=[0.5, 2, 1],
            fidelities=[eob.Fidelity("high", 1, False), eob.Fidelity("rough", 0.25, True)],
            outputs=["risk"],
            stochastic_constraints=[eob.StochasticConstraint("risk", 0, 10)],
            threshold=None,
            planning_model=eob.PlanningModel(
                [eob.Variable("share", "continuous", 0, 1, "linear", [])], [1, 2, 3, 4], 5,
                [eob.LinearConstraint("work", [0, 0, 0, 1], 0.5, math.inf)])), run.task
        run.evaluate(run.task.start)
        """));

    [Fact]
    public void Requests_choose_fidelities_replications_and_common_random_numbers()
    {
        var trial = Run(Rich, """
            seen = run.evaluate_batch([eob.Request([0, 1, 0], None, 2, 7), eob.Request([1, 1, 1], "rough", 1, 8)])
            assert [one.objective for one in seen] == [1, 1, 3]
            assert seen[0].outputs != seen[1].outputs == seen[2].outputs
            assert seen[2].merit == 3 + 10 * seen[2].outputs["risk"]
            failed = run.evaluate([-1, 1, 0])
            assert failed.failed and failed.objective == failed.merit == math.inf
            assert run.remaining == 6.75
            """);

        AssertEndsWell(trial);
        Assert.Equal([(0, 7), (0, 8), (1, 8), (0, 9L)], trial.Evaluations.Select(one => (one.Fidelity, one.Replication)));
    }

    [Fact]
    public void Chores_give_feasible_points_and_cost_no_budget()
    {
        var trial = Run(Rich, """
            points = run.samples(50) + [run.repair([9, 99.5, math.nan]), run.from_unit([1, 1, 1])]
            assert all(abs(a) <= 1 and b in (1, 2, 3, 4) and c in (0, 1) and a + b <= 3 + 1e-9 for a, b, c in points)
            assert len({tuple(point) for point in points}) > 40
            assert run.to_unit([0.5, 2, 1])[::2] == [0.75, 0.75]
            run.evaluate(run.from_unit(run.to_unit([0.5, 2, 1])))
            """);

        AssertEndsWell(trial);
        Assert.Equal([0.5, 2, 1], Assert.Single(trial.Evaluations).X);
    }

    [Fact]
    public void The_recommendation_and_the_trace_take_in_the_last_observation()
    {
        var trial = Run(Rich, """
            for n in itertools.count(1):
                run.evaluate([0, 1, 0])
                run.recommendation = [n / 100, 1, 0]
                run.trace(n=n, phase="late", gap=math.nan)
            """);

        Assert.Equal(Enumerable.Range(1, 10).Select(n => n / 100.0), trial.Checkpoints.Select(checkpoint => checkpoint.X[0]));
        Assert.Equal(10, trial.Traces.Count());
        Assert.Equal([("n", 10, null), ("phase", double.NaN, "late"), ("gap", double.NaN, null)], trial.Traces.Last().Cells);
    }

    [Fact]
    public void A_batch_that_the_budget_cuts_ends_the_search_even_inside_a_catch_all()
    {
        var trial = Run(Rich, """
            while True:
                try:
                    assert len(run.evaluate_batch([eob.Request([0, 1, 0], replications=4)])) == 4
                except Exception:
                    open("caught", "w").close()
            """);

        AssertEndsWell(trial);
        Assert.Equal(10, trial.Evaluations.Count);
        Assert.False(File.Exists(scratch.PathTo("caught")));
    }

    [Fact]
    public void A_threshold_is_classified_on_its_grid()
    {
        var line = new ProblemInfo(new Space([Variable.Integer("x", 0, 3)]))
        {
            Goal = Goal.Threshold,
            Threshold = new(1.5, [[0], [1], [2], [3]]),
        };

        var trial = Run(line,
            "run.region = [run.evaluate(x).objective > run.task.threshold.target for x in run.task.threshold.grid]");

        Assert.Equal([false, false, true, true], trial.Region);
    }

    [Fact]
    public void The_seed_and_the_samples_follow_the_study_seed()
    {
        const string Search = "run.evaluate([random.Random(run.seed).random(), 1, 0]); run.evaluate(run.sample())";
        double[] Drawn(long seed) => [.. Run(Rich, Search, seed).Evaluations.Select(one => one.X[0])];

        var first = Drawn(1);

        Assert.Equal(first, Drawn(1));
        Assert.Equal(4, first.Union(Drawn(2)).Count());
    }

    private static void AssertEndsWell(Trial trial) => Assert.True(trial.End.Error is null, trial.End.Error);

    private Trial Run(ProblemInfo problem, string search, long seed = 0)
    {
        var body = search.ReplaceLineEndings("\n    ");
        scratch.Write("mine.py", $"import eob, itertools, math, random\ndef search(run):\n    {body}\neob.serve(search)\n");
        var options = new { Command = new[] { Entrant.Python, "mine.py" }, Goal = "any" };
        return Entrant.Run(scratch, "external", options, problem, 10, seed);
    }
}
