using System.Reflection;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>The package as a script uses it that eob has not started.</summary>
[Long]
public sealed class PythonPackageTests : IDisposable
{
    private const string Preamble = """
        import copy, gc, math, os, pickle, signal, sys, threading
        import eob

        def fails(kind, words, call, *arguments, **keywords):
            try:
                call(*arguments, **keywords)
            except kind as error:
                assert words in str(error), error
            else:
                raise AssertionError(words)

        def children():
            with open(f"/proc/self/task/{os.getpid()}/children") as listed:
                return listed.read().split()

        """;

    private static readonly string Source = Repository.PathTo("plugins/External/python");

    private readonly ResidentStudy study = new();

    public PythonPackageTests() => Processes.RequireLinux();

    public void Dispose() => study.Dispose();

    [Fact]
    public void A_problem_is_called_by_name_and_repeats_itself_as_eval_does()
    {
        var evaluated = Eob.Run(
            study.Scratch, "eval", "inventory", "--instance", "2", "--at", "reorderPoint=20,orderGap=30", "--seed", "5",
            "--replications", "1", "--format", "json").Expect(0).Json[0].GetProperty("mean").GetRawText();

        Run($$"""
            with eob.Problem("inventory", instance=2) as problem:
                assert problem.variables[0] == dict(name="reorderPoint", type="integer", min=1, max=100, scale="linear", start=51)
                point = {"orderGap": 30, "reorderPoint": 20}
                assert problem.simulate(point, seed=5).objective == {{evaluated}} != problem.simulate(point, seed=6).objective
                assert problem.simulate([20.0, 30], 5) == problem.simulate(point, 5)
                fails(eob.InputError, 'Did you mean "orderGap"', problem.simulate, {"ordergap": 1})
                fails(eob.InputError, "whole number from 1 to 100", problem.simulate, [20.5, 30])
                fails(eob.InputError, "finite", problem.simulate, [math.nan, 30])
                import collections
                assert problem.simulate(collections.namedtuple("Row", point)(**point), 5) == problem.simulate(point, 5)
                fails(eob.InputError, "no order", problem.simulate, {20, 30})
                fails(eob.InputError, "seed is 1.5", problem.simulate, point, 1.5)
                fails(eob.InputError, "3 values", problem.simulate, [1, 2, 3])

                expected, found = [problem.simulate(point, seed) for seed in range(40)], {}
                def work(seeds):
                    found.update((seed, problem.simulate(point, seed)) for seed in seeds)
                threads = [threading.Thread(target=work, args=(range(n, 40, 4),)) for n in range(4)]
                [thread.start() for thread in threads], [thread.join() for thread in threads]
                assert found == dict(enumerate(expected))

                if os.fork() == 0:
                    is_same = problem.simulate(point, 3) == expected[3]
                    problem.close()
                    os._exit(0 if is_same else 1)
                assert os.wait()[1] == 0 and problem.simulate(point, 4) == expected[4]

                twin = pickle.loads(pickle.dumps(problem))
                assert twin.simulate(point, 2) == expected[2] and len(children()) == 2
                del twin
            assert not children()
            fails(eob.InputError, "closed", problem.simulate, point)
            """);
    }

    [Fact]
    public void A_wrong_name_option_or_tool_is_explained() => Run("""
        fails(eob.InputError, 'Did you mean "hospital"', eob.Problem, "hospitl")
        fails(eob.InputError, 'Did you mean "skill"', eob.Problem, "clinic", skil="high")
        os.environ["EOB"] = "/no/such/tool"
        fails(FileNotFoundError, "$EOB", eob.Problem, "branin")
        assert not children()
        """);

    [Fact]
    public void A_failure_is_raised_and_an_interrupted_call_leaves_nothing_behind()
    {
        var command = study.Model("if x == 1: os.kill(int(os.environ['CALLER']), 2); time.sleep(600)\nreturn 1 / x");
        study.Scratch.Write("bench.json", ResidentStudy.Text(command));

        Run("""
            signal.signal(signal.SIGINT, signal.default_int_handler)
            os.environ["CALLER"] = str(os.getpid())
            problem = eob.Problem("external", study="bench.json")
            fails(KeyboardInterrupt, "", problem.simulate, [1])
            assert problem.simulate([0.5]).objective == 2
            fails(eob.SimulationError, "ZeroDivisionError", problem.simulate, [0])
            """);

        Processes.Await(() => study.Starts().All(Processes.IsGone), "the end of every model");
    }

    [Fact]
    public void A_statement_comes_back_as_it_was_written_and_points_hold_values()
    {
        const string variables = """
            [{"name": "beds", "type": "integer", "min": 10, "max": 200, "scale": "linear", "step": 10, "start": 30},
             {"name": "lanes", "type": "ordinal", "choices": [1, 2, 4, 8], "start": 4},
             {"name": "rule", "type": "categorical", "choices": ["fifo", "tri\u00e9", 0], "start": "fifo"},
             {"name": "x", "type": "continuous", "min": 0, "max": 1, "scale": "linear", "start": 0.5, "when": {"rule": [0]}}]
            """;
        const string limits = """[{"output": "lanes", "min": 2}]""";
        const string rows = """[{"name": "space", "weights": {"beds": 2}, "max": 100}]""";
        var command = study.Model(
            "return {'objective': point['beds'] + x, 'lanes': point['lanes']}",
            $"variables={variables}, constraints={limits}, linear_constraints={rows}");
        study.Scratch.Write("bench.json", ResidentStudy.Text(command));

        Run($$"""
            with eob.Problem("external", study="bench.json") as problem:
                assert problem.variables == {{variables}}
                assert (problem.constraints, problem.linear_constraints) == ({{limits}}, {{rows}})
                assert problem.simulate({"beds": 20, "lanes": 8, "rule": "tri\u00e9"}) == eob.Outcome(20.5, {"lanes": 8})
                assert problem.simulate({"beds": 20, "lanes": 8, "rule": 0, "x": 0.25}).objective == 20.25
                assert "space" in problem.simulate({**problem.start, "beds": 60}).infeasible
                fails(eob.InputError, "steps of 10", problem.simulate, {**problem.start, "beds": 25})
                fails(eob.InputError, "one of 1, 2, 4, 8", problem.simulate, {**problem.start, "lanes": 3})
                fails(eob.InputError, 'one of "fifo"', problem.simulate, {**problem.start, "rule": 1})
                fails(eob.InputError, "lacks x", problem.simulate, {"beds": 20, "lanes": 8, "rule": 0})
            """);
    }

    [Fact]
    public void Pip_installs_it_with_no_network_and_leaves_the_checkout_as_it_was()
    {
        Entrant.RequireDebianPackage("pip");
        string[] Files() => [.. Directory.GetFileSystemEntries(Source).Order()];
        var before = Files();
        var version = typeof(Contracts.IProblem).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!;

        new Started("/usr/bin/python3", ["-m", "pip", "install", "--no-index", "--no-compile", "--target", "site", Source],
            study.Scratch.Folder).Wait().Expect(0);

        Assert.Equal(before, Files());
        Run($"""
            import importlib.metadata
            assert eob.__file__.startswith(os.getcwd()) and os.path.exists("site/eob/py.typed")
            assert importlib.metadata.version("eob") == "{version.InformationalVersion}"
            assert all(hasattr(eob, name) for name in eob.__all__)
            """, study.Scratch.PathTo("site"));
    }

    private void Run(string script, string? path = null) => Script.Run(study.Scratch, Preamble + script, path).Expect(0);
}
