using System.Text.Json;

namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class VariablesTests : IDisposable
{
    private const string Ward = """
        "deterministic": true,
        "variables": [
          { "name": "cutoff", "min": 0, "max": 1, "step": 0.1, "start": 0.3, "when": { "level": "high" } },
          { "name": "beds", "type": "integer", "min": 10, "max": 60, "step": 10, "start": 40 },
          { "name": "lanes", "type": "ordinal", "choices": [1, 2, 4, 8], "start": 4 },
          { "name": "level", "type": "ordinal", "choices": ["low", "mid", "high"], "start": "low" } ],
        "linearConstraints": [{ "name": "room", "weights": { "beds": 2 }, "max": 100 }],
        "constraints": [{ "output": "served", "min": 28, "limit": 45, "margin": 16 }]
        """;

    // Fewer beds cost less, and each serves one patient.
    private const string Program = """
        read -r call; echo "$call" >> input; beds=${call#*\"beds\":}; beds=${beds%%,*}
        echo "{\"objective\": $beds, \"outputs\": {\"served\": $beds}}"
        """;

    private readonly Scratch scratch = new();

    public VariablesTests() => Processes.RequireLinux();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Ordered_methods_enter_and_programs_tables_and_reports_hold_values()
    {
        Run(Ward, """ "r-spline", "gmia", "random" """, budget: 40).Expect(0);

        var points = File.ReadAllLines(scratch.PathTo("input")).Select(line => JsonElement.Parse(line).GetProperty("point"));
        Assert.Equal(["1", "2", "4", "8"], points.Select(point => point.GetProperty("lanes").GetRawText()).Distinct().Order());
        Assert.All(points, point => Assert.Matches(
            """^\{"cutoff":((0|1|0\.\d),.*"high"|0\.3,.*"(low|mid)")\}$""", point.GetRawText()));
        Assert.Equal(["[0.3,40,4,0]"], Query("select x from evaluations where run_id = 'ward/r-spline/000' and index = 0"));
        Assert.Equal(["10", "20", "30", "40", "50"], Query("select distinct x[2] from evaluations order by 1"));
        Assert.Empty(Query("select x from evaluations where x[2] <> objective"));
        Assert.Equal(["0.3"], Query("select distinct x[1] from evaluations where x[4] < 2"));
        Assert.Equal(["3|30|30"], Query("select count(*), min(value), max(value) from runs where feasible"));

        var text = Eob.Run(scratch, "report", "out").Expect(0).Output;
        Assert.Contains("the mean of served is 30, within the limit of at least 28", text);
        Assert.Matches(@"beds +30\s+lanes +[1248]\s+level +(low|mid|high)\n", text);
        Assert.Equal(text.Contains(" high\n"), text.Contains(" cutoff "));

        // The surrogate keeps the steps, the condition and the lower limit.
        Eob.Run(scratch, "surrogate", "out", "--out", "ward.surrogate").Expect(0);
        scratch.Write("learnt.json", """
            { "optimisers": ["random"], "problems": [{ "use": "surrogate", "options": { "model": "ward.surrogate" } }] }
            """);
        var learnt = Eob.Run(
            scratch, "eval", "surrogate", "--study", "learnt.json", "--at", "beds=10,lanes=8", "--format", "json").Expect(0);
        Assert.Equal("""{"beds":10,"lanes":8,"level":"low"}""", JsonSerializer.Serialize(learnt.Json[0].GetProperty("point")));
        Assert.Contains("at least 28", learnt.Json[0].GetProperty("reason").GetString());
    }

    [Fact]
    public void Points_are_given_by_value_and_inactive_cells_may_be_empty()
    {
        Write(Ward, """ "random" """, budget: 1);
        scratch.Write("points.csv", "cutoff;beds;lanes;level\n;30;8;mid\n0,30000000000000004;20;1;high\n;60;2;low\n");
        var points = Eob.Run(scratch, "eval", "ward", "--study", "bench.json", "--points", "points.csv", "--format", "json")
            .Expect(0).Json.EnumerateArray()
            .Select(one => $"{JsonSerializer.Serialize(one.GetProperty("point"))} {one.GetProperty("reason")}");
        Assert.Equal(
            [
                """{"beds":30,"lanes":8,"level":"mid"} """,
                """{"cutoff":0.3,"beds":20,"lanes":1,"level":"high"} the mean of "served" is short of its limit of at least 28""",
                """{"beds":60,"lanes":2,"level":"low"} constraint "room" is broken by 20""",
            ],
            points);
        Assert.Contains(
            "\"lanes\" is 3, but must be one of 1, 2, 4, 8",
            Eob.Run(scratch, "eval", "ward", "--study", "bench.json", "--at", "lanes=3").Expect(2).Errors);
    }

    [Fact]
    public void Every_fault_in_the_variables_is_named_before_anything_runs()
    {
        (string Options, string Fault)[] cases =
        [
            ("""
             "type": "categorical", "choices": [10, 20, 40] }], "linearConstraints": [{ "weights": { "a": 1 }, "max": 30
             """, "a categorical variable cannot be weighed"),
            ("""
             "type": "ordinal", "choices": [10, 20, 40] }], "linearConstraints": [{ "weights": { "a": 1 }, "max": 30
             """, "not evenly spaced"),
            (""" "type": "integer", "min": 0, "max": 9, "step": 1.5 """, "a whole step"),
            (""" "min": 1, "max": 9, "step": 2, "scale": "log" """, "both a step and a log scale"),
            (""" "type": "ordinal", "choices": [1, 2], "step": 1 """, "no \"min\", \"max\" or \"step\""),
            (""" "min": 0, "max": 1, "start": 2 """, "starts at 2, but it must be a number from 0 to 1"),
            (""" "min": 0, "max": 1, "when": "b" """, "is no object"),
            (""" "min": 0, "max": 1, "when": { "b": 1 } """, "\"b\", which is not a variable"),
            (""" "min": 0, "max": 1 }], "constraints": [{ "output": "y" """, "has no bound"),
            (""" "min": 0, "max": 1 }], "constraints": [{ "output": "y", "min": 2, "limit": 1 """, "is above its \"limit\""),
        ];
        var problems = cases.Select((one, n) => $$"""
            { "use": "command", "as": "p{{n}}",
              "options": { "command": ["true"], "variables": [{ "name": "a", {{one.Options}} }] } }
            """);
        var errors = Eob.RunStudy(scratch, $$"""{ "optimisers": ["random"], "problems": [{{string.Join(",\n", problems)}}] }""")
            .Expect(2).Errors;
        Assert.All(cases, one => Assert.Contains(one.Fault, errors));
    }

    private string Write(string options, string optimisers, int budget)
    {
        scratch.Write("sim.sh", Program);
        return scratch.Write("bench.json", $$"""
            { "repeats": 1, "budget": {{budget}}, "optimisers": [{{optimisers}}],
              "problems": [{ "use": "command", "as": "ward", "options": { "command": ["sh", "sim.sh"], {{options}} } }] }
            """);
    }

    private Finished Run(string options, string optimisers, int budget) =>
        Eob.Run(scratch, "run", Write(options, optimisers, budget), "--out", "out", "--workers", "1");

    private List<string> Query(string sql) => Tables.Query(scratch.PathTo("out"), sql);
}
