using System.Text.Json;

namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class CommandProblemTests : IDisposable
{
    private const string OneVariable = """ "variables": [{ "name": "a", "type": "continuous", "min": 0, "max": 1 }] """;

    // Sets $a to the variable of that name, and counts the call.
    private const string ReadA = """echo >> calls; a=$(sed 's/.*"a":\([^,}]*\).*/\1/')""" + "\n";

    private readonly Scratch scratch = new();

    public CommandProblemTests() => Processes.RequireLinux();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_program_receives_the_point_by_name_with_choices_as_written()
    {
        Run(
                "cat >> input; echo 1",
                """
                "variables": [{ "name": "n", "type": "integer", "min": 4, "max": 4 }, { "name": "c", "type": "categorical", "choices": [1.50, "1.50", true] }]
                """,
                budget: 30)
            .Expect(0);

        var inputs = File.ReadAllLines(scratch.PathTo("input")).Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal(
            ["""{"n":4,"c":"1.50"}""", """{"n":4,"c":1.50}""", """{"n":4,"c":true}"""],
            inputs.Select(input => input.GetProperty("point").GetRawText()).Distinct().Order(StringComparer.Ordinal));
        Assert.Equal(35, inputs.Select(input => input.GetProperty("seed").GetInt32()).Distinct().Count());
        Assert.All(inputs, input => Assert.Equal("high", input.GetProperty("fidelity").GetString()));
    }

    [Theory]
    [InlineData("head -c 20000000 /dev/zero | tr '\\0' x | tee /dev/stderr; echo; echo 0.5")]
    [InlineData("exec 0<&-; printf 'working\\r 0.5 \\r\\n\\n'")]
    [InlineData("""echo '{"objective": 5e-1, "outputs": {"unasked": 1}}'""")]
    public void Noise_before_the_result_and_unread_input_do_no_harm(string script)
    {
        Run(script, OneVariable + """, "deterministic": true""", budget: 2).Expect(0);
        Assert.Equal(["0.5"], Query("select distinct objective from evaluations"));
    }

    [Theory]
    [InlineData("echo 0,5", "with a decimal point")]
    [InlineData("echo nan", "not a finite number")]
    [InlineData("true", "printed nothing")]
    [InlineData("echo 1; echo no licence >&2; exit 3", "exit code 3.\nIts last output: 1\nIts last error output: no licence")]
    [InlineData("echo started; sleep 300", "ran out of time")]
    public void Anything_else_is_a_failed_evaluation_that_shows_the_output(string script, string cause)
    {
        Run(script, OneVariable, budget: 2, limits: script.Contains("sleep") ? """ "evaluationSeconds": 0.5 """ : "").Expect(1);

        Assert.Equal(["failed|null", "failed|null"], Query("select status, objective from evaluations"));
        Assert.Contains(cause, Query("select error from runs")[0]);
    }

    // Two searches of 10; under noise also one assessment of 5, and 5 more to value the best plan.
    [Theory]
    [InlineData(true, 20)]
    [InlineData(false, 30)]
    public void A_point_is_assessed_once_however_many_name_it_and_not_at_all_without_noise(bool deterministic, int calls)
    {
        var options = OneVariable + $""", "deterministic": {JsonSerializer.Serialize(deterministic)}""";
        Run(ReadA + "echo $a", options, budget: 10, optimisers: """ "random", { "use": "random", "as": "twin" } """).Expect(0);

        Assert.Equal(calls, File.ReadAllLines(scratch.PathTo("calls")).Length);
        Assert.Equal(["True"], Query("select distinct value = best_observed from runs"));
    }

    [Fact]
    public void A_plan_that_breaks_a_stochastic_constraint_is_infeasible_and_scores_0()
    {
        Run(
                ReadA + """echo "{\"objective\": $a, \"outputs\": {\"wait\": 9}}" """,
                OneVariable + """, "constraints": [{ "output": "wait", "limit": 5 }]""")
            .Expect(0);

        Assert.Equal(["False|[9]"], Query("select feasible, outputs from recommendations"));
        Assert.Contains("wait", Eob.Run(scratch, "report", "out").Output);
    }

    [Fact]
    public void A_maximised_objective_is_stored_in_its_own_sign_within_linear_constraints()
    {
        Run(
                ReadA + "echo $a",
                OneVariable + """, "goal": "maximise", "linearConstraints": [{ "weights": { "a": 2 }, "max": 1 }]""",
                budget: 30)
            .Expect(0);
        Assert.Equal(
            ["True|True"],
            Query("select value = (select max(objective) from evaluations), value between 0.35 and 0.5 from runs"));
    }

    [Fact]
    public void A_threshold_is_found_against_a_reference_simulated_on_the_grid()
    {
        Run(
                ReadA + "echo $a",
                OneVariable + """, "goal": "threshold", "target": 0.33, "gridPoints": 11, "deterministic": true""",
                12,
                """ "straddle" """)
            .Expect(0);
        Assert.Equal(["00001111111|0"], Query("select region, value from recommendations"));
    }

    [Fact]
    public void A_changed_script_is_noticed_but_may_replace_one_that_never_worked()
    {
        Run("exit 1", OneVariable).Expect(1);

        Assert.Contains("sim.sh, which has changed", Run("echo 1", OneVariable).Expect(2).Errors);
        Eob.Run(scratch, "run", "--out", "out", "--retry-failed").Expect(0);
        scratch.Write("sim.sh", "echo 2");
        Eob.Run(scratch, "run", "--out", "out", "--retry-failed").Expect(2);
        Assert.Equal(["1"], Query("select value from runs"));
    }

    private Finished Run(string script, string options, int budget = 3, string optimisers = """ "random" """, string limits = "")
    {
        scratch.Write("sim.sh", script);
        return Eob.RunStudy(
            scratch,
            $$"""
            { "repeats": 1, "budget": {{budget}}, "limits": { {{limits}} }, "optimisers": [{{optimisers}}],
              "problems": [{ "use": "command", "options": { "command": ["sh", "sim.sh"], {{options}} } }] }
            """);
    }

    private List<string> Query(string sql) => Tables.Query(scratch.PathTo("out"), sql);
}
