using ExpensiveOptBench.Contracts;

namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class ExternalProblemTests : IDisposable
{
    private readonly ResidentStudy study = new();

    public ExternalProblemTests() => Processes.RequireLinux();

    public void Dispose() => study.Dispose();

    [Fact]
    public void One_process_gets_values_by_name_and_prints_as_it_likes()
    {
        var problem = study.Load(
            study.Model(
                """
                print('{"eobReply": 2, "objective": -1}', end="")
                os.system("echo from a child")
                assert (type(x), type(point["beds"])) == (float, int) and 0 <= seed < 2**31 and os.environ["MODE"] == "fast"
                outputs = {"rough": fidelity == "low", "note": "unused"}
                return {"objective": x + point["beds"], "lanes": point["lanes"], "outputs": outputs}
                """,
                """
                variables=[{"name": "x", "min": 0, "max": 1}, {"name": "beds", "type": "integer", "min": 1, "max": 9},
                    {"name": "lanes", "type": "categorical", "choices": range(10, 40, 10)}],
                outputs=["lanes", "rough"], goal="maximise",
                fidelities=[{"name": "high", "cost": 1}, {"name": "low", "cost": 0.5}],
                linear_constraints=[{"weights": {"x": 1, "beds": 1}, "max": 8}]
                """,
                before: "print('loading', end='')"),
            """ "env": { "MODE": "fast" }, """);

        var (high, low) = (study.At(0.1, 3, 2), problem.Simulate([1, 5, 0], 1, 0, 0));

        Assert.Equal([0.1 + 3, 30, 0], [high.Objective, .. high.Outputs]);
        Assert.Equal([1 + 5, 10, 1], [low.Objective, .. low.Outputs]);
        Assert.Equal((Goal.Maximise, 8), (problem.Info.Goal, problem.Info.Space.Constraints.Single().Upper));
        study.Close();
        Assert.True(Processes.IsGone(Assert.Single(study.Starts())));
    }

    [Fact]
    public void A_key_of_the_study_file_replaces_that_of_the_program()
    {
        var problem = study.Load(
            study.Model("return {'objective': x, 'wait': 2 * x}", $"variables={ResidentStudy.UnitLine}, goal='maximise'"),
            """ "variables": [{ "name": "x", "min": 5, "max": 6 }], "constraints": [{ "output": "wait", "limit": 11 }], """);

        Assert.Equal((Goal.Maximise, 5), (problem.Info.Goal, problem.Info.Space.Variables[0].Min));
        Assert.Equal([11], study.At(5.5).Outputs);
    }

    [Theory]
    [InlineData("""[{"name": "x", "min": 0, "mx": 1}]""", "\"mx\" is not a key of an item of \"variables\". Did you mean")]
    [InlineData("""[{"name": "x", "min": 2, "max": 1}]""", "Variable \"x\" runs from 2 to 1.")]
    public void A_wrong_statement_gets_the_same_error_from_the_program_as_from_the_study_file(string variables, string error)
    {
        var inFile = Assert.Throws<InputException>(() => study.Load(study.Model("pass", ""), $"\"variables\": {variables},"));
        var inProgram = Assert.Throws<InputException>(() => study.Load(study.Model("pass", $"variables={variables}")));

        Assert.All([inFile, inProgram], thrown => Assert.Contains(error, thrown.Message));
        Assert.All(study.Starts(), id => Assert.True(Processes.IsGone(id)));
    }

    [Theory]
    [InlineData("", "\"variables\" is missing from the problem that the program states")]
    [InlineData("import no_such_module", "No module named 'no_such_module'")]
    [InlineData("eob.serve(print)", "List it under \"optimisers\"")]
    public void A_program_that_states_no_problem_is_an_error_of_the_study(string before, string error) =>
        Assert.Contains(error, Assert.Throws<InputException>(() => study.Load(study.Model("pass", "", before))).Message);

    [Theory]
    [InlineData("deep(40)", "(?s)^ZeroDivisionError: .*in simulate.*in deep.*1 / n")]
    [InlineData("os._exit(7)", "^(?!(?s:.*)eobReply).*exit code 7")]
    [InlineData("sys.exit(0)", "(?s)^SystemExit: 0.*in simulate")]
    [InlineData("import ctypes; ctypes.string_at(0)", "(?s)Segmentation fault.*in simulate")]
    public void A_fault_fails_one_replication_and_the_program_starts_again(string fault, string error)
    {
        study.Load(study.Model($"if x == 1: {fault}\nreturn x", before: "def deep(n): return 1 / n + deep(n - 1)"));

        var results = new[] { 0.25, 1, 0.5, 0.75 }.Select(x => study.At(x)).ToList();

        Assert.Matches(error, results[1].Error);
        Assert.Equal([0.25, double.NaN, 0.5, 0.75], results.Select(result => result.Objective));
        Assert.Equal(2, study.Starts().Length);
    }

    [Fact]
    public void A_stall_fails_one_replication_and_a_slow_start_fails_none()
    {
        // Only one call to a program that is already running must fit in the limit.
        const int limit = Processes.StallSeconds / 4;
        study.Load(
            study.Model("if x == 1: time.sleep(600)\nreturn x", before: $"if os.path.exists('slow'): time.sleep({limit} + 0.2)"),
            keys: $$""" "limits": { "evaluationSeconds": {{limit}} }, """);
        study.Scratch.Write("slow", "");

        var (stalled, next) = (study.At(1), study.At(0.5));

        Assert.Matches("(?s)limits.evaluationSeconds.*in simulate", stalled.Error);
        Assert.Equal(0.5, next.Objective);
        Assert.InRange(next.ProblemSeconds, 0, limit);
        Processes.Await(() => Processes.IsGone(study.Starts()[0]), "the end of the stalled program");
    }

    [Theory]
    [InlineData("")]
    [InlineData(""" "copy": ["offset.txt"], """)]
    public void Copies_that_write_one_file_name_never_get_each_other_s_values(string options)
    {
        study.Scratch.Write("offset.txt", "10");
        study.Scratch.Write("ward.py", "");
        var command = study.Model(
            """
            with open("x.txt", "w") as file: file.write(repr(x))
            time.sleep(0.01)
            return float(open("x.txt").read() or 0) + float(open("offset.txt").read())
            """,
            before: "import ward");
        var file = ResidentStudy.Text(command, options, """ "repeats": 2, "budget": 20, """);

        var run = Eob.RunStudy(study.Scratch, file, "out", "--workers", "2", "--in-process").Expect(0);

        var right = Tables.Query(study.Scratch.PathTo("out"), "select count(*) from evaluations where objective = x[1] + 10");
        Assert.Equal(["40"], right);
        Assert.Equal(options == "", run.Errors.Contains("only one copy of it runs at a time"));
        Assert.Equal(options == "", File.Exists(study.Scratch.PathTo("x.txt")));
        Assert.Empty(Directory.GetFiles(study.Scratch.Folder, "x.txt", SearchOption.AllDirectories).Skip(options == "" ? 1 : 0));
    }

    [Fact]
    public void A_program_that_first_writes_late_and_only_at_some_points_gets_no_other_point_s_value()
    {
        study.Scratch.Write("deep/x.txt", "");
        var command = study.Model(
            """
            calls.append(x)
            if len(calls) < 10 or x < 0.5: return time.sleep(0.005) or x
            with open("deep/x.txt", "w") as file: file.write(repr(x))
            time.sleep(0.03)
            return float(open("deep/x.txt").read() or 0)
            """,
            before: "calls = []");
        var file = ResidentStudy.Text(command, keys: """ "repeats": 4, "budget": 20, "assessment": { "baselinePoints": 0 }, """);

        var run = Eob.RunStudy(study.Scratch, file, "out", "--workers", "4", "--in-process").Expect(0);

        var right = Tables.Query(study.Scratch.PathTo("out"), "select count(*) from evaluations where objective = x[1]");
        Assert.Equal(["80"], right);
        Assert.Contains("only one copy of it runs at a time", run.Errors);
    }

    [Fact]
    public void A_single_write_after_many_quick_replications_is_noticed_and_that_replication_is_made_again()
    {
        const string Body = "calls.append(x)\nif x == 1: open('note', 'a').write('.')\nreturn len(calls)";
        study.Load(study.Model(Body, before: "calls = []"));

        var counts = Enumerable.Repeat(0.0, 10).Append(1).Select(x => study.At(x).Objective).ToList();

        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12], counts);
    }

    [Fact]
    public void A_retry_has_the_same_seed()
    {
        study.Load(
            study.Model("first = not os.path.exists(str(seed))\nopen(str(seed), 'w').close()\nreturn None if first else x"),
            "\"retries\": 1,");

        Assert.Equal(0.5, study.At(0.5).Objective);
    }

    [Fact]
    public void NumPy_numbers_are_numbers_and_nothing_else_is()
    {
        Entrant.RequireDebianPackage("numpy");
        (string Value, double? Expected)[] cases =
        [
            ("np.float32(0.5)", 0.5), ("np.int64(3)", 3), ("np.array([2.5])", 2.5), ("np.array(4)", 4), ("np.bool_(True)", 1),
            ("None", null), ("math.nan", null), ("-np.inf", null), ("'1'", null), ("np.complex128(1j)", null),
            ("np.array([1, 2])", null), ("(1, 2)", null), ("10**400", null), ("np.ma.masked", null),
        ];
        study.Model(
            "return {'objective': VALUES[point['y']], 'w': VALUES[point['w']]}",
            "outputs=['w'], variables=[{'name': n, 'type': 'integer', 'min': np.int8(0), 'max': np.float32(20)} for n in 'yw']",
            $"import numpy as np; VALUES = [{string.Join(", ", cases.Select(one => one.Value))}]");
        study.Load(["/usr/bin/python3", "model.py"]);

        foreach (var (n, (_, expected)) in cases.Index())
        {
            var (objective, output) = (study.At(n, 0), study.At(0, n));
            Assert.Equal(expected, objective.Error is null ? objective.Objective : null);
            Assert.Equal(expected, output.Error is null ? output.Outputs[0] : null);
        }

        Assert.Single(study.Starts());
    }

    [Fact]
    public void The_script_is_hashed_with_the_modules_that_it_imports_now_or_later()
    {
        foreach (var file in new[] { "ward.py", "parts/__init__.py", "parts/late.py", "unused.py" })
        {
            study.Scratch.Write(file, file == "parts/late.py" ? "from . import rates" : "");
        }

        study.Scratch.Write("parts/rates.py", "");

        study.Scratch.Write("lib/extra.py", "");

        var problem = study.Load(
            study.Model("from parts import late; import extra", before: "sys.path.insert(0, 'lib'); import ward, json"));

        Assert.Equal(
            ["lib/extra.py", "model.py", "parts/__init__.py", "parts/late.py", "parts/rates.py", "ward.py"],
            problem.Entry.Files.Keys.Where(file => file.EndsWith(".py", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("""{"eobReply": 1, "objective": 9} {"eobReply": 2, "objective": 4}""", null)]
    [InlineData("""{"eobReply": 3, "objective": 9}""", "answered message 3")]
    [InlineData("""{"eobReply": 2, "objectiv": 9}""", "unknown key")]
    [InlineData("""{"eobReply": 2, "objective": NaN}""", "no finite number")]
    public void An_answer_counts_only_for_its_own_call(string answer, string? error)
    {
        study.Scratch.Write("model.sh", $$"""
            read -r call; echo '{"eobReply": 1, "protocol": 1, "problem": {"variables": {{ResidentStudy.UnitLine}} } }'
            read -r call; echo '{{answer}}'; read -r call
            """);
        study.Load(["sh", "model.sh"]);

        var result = study.At(0.5);

        Assert.Equal(error is null ? 4 : double.NaN, result.Objective);
        Assert.Contains(error ?? "", result.Error ?? "");
    }
}
