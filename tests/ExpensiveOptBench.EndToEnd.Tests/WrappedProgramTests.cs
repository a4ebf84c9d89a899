namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Simulators that take arguments and files, run by several worker processes.</summary>
[Long]
public sealed class WrappedProgramTests : IDisposable
{
    private const string Home = "mes études (été)";
    private const string OneVariable = """ "deterministic": true, "variables": [{ "name": "a", "min": 0, "max": 1 }] """;

    private readonly Scratch scratch = new();

    public WrappedProgramTests() => Processes.RequireLinux();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Arguments_templates_copies_and_three_output_files_work_together_and_are_hashed()
    {
        const string Options = """
            "command": ["sh"], "arguments": ["tools/solver.sh", "--rate={rate}", "{rule}"], "launcher": ["env", "LAUNCHED=1"],
            "templates": { "input.dat": "input.template" }, "copy": ["mesh"],
            "read": { "objective": { "file": "out.txt", "pattern": "COST *= *(\\S+)" },
                      "wait": { "file": "out.csv", "column": "wait" },
                      "queue": { "file": "out.json", "path": "$.ward.queue" } },
            "outputs": ["wait", "queue"], "failIf": "DIVERGED", "retries": 2, "concurrent": 4, "env": { "MODE": "fast" },
            "deterministic": true,
            "variables": [{ "name": "rate", "min": 0.001, "max": 1 },
                          { "name": "beds", "type": "integer", "min": 10, "max": 200 },
                          { "name": "rule", "type": "categorical", "choices": ["fifo", "a b; $(c)"] }]
            """;
        Write("mesh/grid", "");
        Write("input.template", "{beds}\n");
        Write("tools/solver.sh", """
            set -e; test -f mesh/grid; test "$MODE$LAUNCHED" = fast1
            read beds < input.dat
            [ $beds -gt 60 ] || echo "DIVERGED in $PWD"
            case "$2" in fifo) queue=0;; 'a b; $(c)') queue=1;; *) exit 2;; esac
            echo "COST = ${1#--rate=}" > out.txt
            printf 'day,wait\n1,0\n2,%s\n' $beds > out.csv
            echo "{\"ward\": {\"queue\": $queue}}" > out.json
            """);

        Assert.DoesNotContain("warning", Run(Options, budget: 6).Expect(0).Errors);

        Assert.Equal(
            ["failed|True", "ok|True"],
            Query("""
                select status,
                  bool_and(if(x[2] > 60, objective = x[1] and outputs = [x[2], x[3]], error like '%DIVERGED%failed/%'))
                from evaluations group by all order by all
                """));
        Assert.Equal(["2"], Query("select count(distinct x[3]) from evaluations where status = 'ok'"));
        Eob.Run(scratch, "verify", "out", "--study-folder", Home).Expect(0);

        // How the work is done may change, and what is run may not.
        var otherwise = Options.Replace("\"retries\": 2, \"concurrent\": 4", "\"keep\": \"all\"")
            .Replace("[\"env\",", "[\"nice\", \"env\",");
        Assert.Contains("2 are already in", Run(otherwise, budget: 6, repeats: 3).Expect(0).Errors);
        Assert.NotEmpty(Directory.GetDirectories(scratch.PathTo($"{Home}/eob-work/done")));
        Array.ForEach(["mesh/grid", "input.template", "tools/solver.sh"], name => Write(name, "{beds} "));
        var refusal = Run(otherwise, budget: 6, repeats: 3).Expect(2).Errors;
        Assert.All(["mesh", "input.template", "tools/solver.sh"], name => Assert.Contains($"{name}, which has changed", refusal));
    }

    [Fact]
    public void A_wrapper_with_fixed_file_names_gets_its_own_values_and_one_warning()
    {
        Write("sim.sh", """sed 's/.*"a":\([^,}]*\).*/\1/' > input.dat; sleep 0.1; cat input.dat""");

        var errors = Run(""" "command": ["sh", "sim.sh"], """ + OneVariable, budget: 5).Expect(0).Errors;

        Assert.Equal(["True|10"], Query("select objective = x[1], count(*) from evaluations group by all"));
        Assert.Single(errors.Split('\n'), line => line.Contains("warning: problem \"command\": the program writes"));
    }

    [Theory]
    [InlineData("> log.txt 2>&1")]
    [InlineData("2>&1 | tee log.txt")]
    public void Our_own_log_and_results_are_not_taken_for_the_programs_writing(string redirection)
    {
        // Writes to the log while the program runs, as the progress lines of a long study do.
        Write("sim.sh", "echo progress >> log.txt; echo 1");
        WriteStudy(""" "command": ["sh", "sim.sh"], """ + OneVariable, budget: 2, repeats: 2, limits: "");

        new Started("/bin/sh", ["-c", $"\"$0\" run --workers 2 {redirection}", Eob.Program], scratch.PathTo(Home))
            .Wait().Expect(0);

        Assert.DoesNotContain("warning", File.ReadAllText(scratch.PathTo($"{Home}/log.txt")));
        Assert.Equal(["ok"], Tables.Query(scratch.PathTo($"{Home}/results/bench"), "select distinct status from runs"));
    }

    [Fact]
    public void A_turn_outlasts_the_time_limit_in_waiting_and_is_given_up_by_a_killed_process()
    {
        Write("sim.sh", "[ -e held ] || { touch held; sleep 300; }; echo 1");
        const string Options = """ "command": ["sh", "sim.sh"], "folder": "shared", "concurrent": 1, """ + OneVariable;
        var holder = Eob.Start(scratch, "run", WriteStudy(Options, 1, 1, ""), "--out", "other");
        Processes.Await(() => File.Exists(scratch.PathTo($"{Home}/held")), "the first program");

        var waiter = Eob.Start(scratch, "run", WriteStudy(Options, 1, 1, """ "evaluationSeconds": 2 """), "--out", "out");
        Processes.Await(() => Directory.Exists(scratch.PathTo("out/journal")), "the second study");
        Assert.False(waiter.Process.WaitForExit(TimeSpan.FromSeconds(7)));
        holder.Process.Kill();
        holder.Wait();

        waiter.Wait().Expect(0);
        Assert.Equal(["ok|True"], Query("select status, problem_seconds < 5 from evaluations"));
    }

    [Fact]
    public void Each_try_has_the_whole_time_limit()
    {
        Write("sim.sh", "echo >> tries; [ $(wc -l < tries) -gt 2 ] || sleep 300; echo 1");

        Run(""" "command": ["sh", "sim.sh"], "retries": 5, """ + OneVariable, 1, 1, """ "evaluationSeconds": 2 """).Expect(0);

        Assert.Equal(["ok|True"], Query("select status, problem_seconds > 3.9 from runs"));
    }

    [Fact]
    public void A_placeholder_in_the_literal_command_is_warned_of_with_its_line()
    {
        var study = WriteStudy(""" "command": ["echo", "{a}"], """ + OneVariable, 1, 1, "");

        Assert.Matches(
            """warning: .*bench.json:2: problem "command": \{a\} is passed on as it is.*"arguments""",
            Eob.Run(scratch, "run", study, "--dry-run").Expect(0).Errors);
    }

    private string Write(string name, string text) => scratch.Write($"{Home}/{name}", text);

    private string WriteStudy(string options, int budget, int repeats, string limits) => Write("bench.json", $$"""
        { "repeats": {{repeats}}, "budget": {{budget}}, "limits": { {{limits}} }, "optimisers": ["random"],
          "problems": [{ "use": "command", "options": { {{options}} } }] }
        """);

    private Finished Run(string options, int budget, int repeats = 2, string limits = "") =>
        Eob.Run(scratch, "run", WriteStudy(options, budget, repeats, limits), "--out", "out", "--workers", "2");

    private List<string> Query(string sql) => Tables.Query(scratch.PathTo("out"), sql);
}
