using System.Text.Json;
using System.Xml.Linq;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>What the command line says of a study must be true, and what it suggests must work as typed.</summary>
public sealed class VerdictTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_report_takes_subsets_and_the_log_scale_writes_figures_and_refuses_what_it_cannot_do()
    {
        Eob.RunStudy(scratch, """
            { "repeats": 2, "budget": 6, "problems": ["branin", "forrester"],
              "optimisers": ["random", "tpe", { "use": "random", "as": "a,b" }] }
            """).Expect(0);

        var subset = Eob.Run(
            scratch, "report", "out", "--format", "json", "--scale", "log", "--figures", "figures",
            "--problems", "branin", "--optimisers", "a,b", "--optimisers", "tpe, random").Expect(0).Json;

        Assert.Equal(
            ["branin a,b log", "branin random log", "branin tpe log"],
            subset.GetProperty("cells").EnumerateArray()
                .Select(cell => $"{cell.GetProperty("problem")} {cell.GetProperty("optimiser")} {cell.GetProperty("scale")}")
                    .Order());
        Assert.Contains("Score (log scale)", XDocument.Load(scratch.PathTo("figures/leaderboard-1-scores.svg")).Root!.Value);
        Assert.Contains("Did you mean \"tpe\"?", Eob.Run(scratch, "report", "out", "--optimisers", "tep").Expect(2).Errors);
        Assert.Contains("--figures DIR", Eob.Run(scratch, "report", "out", "--out", "chart.svg").Expect(2).Errors);
        Assert.False(File.Exists(scratch.PathTo("chart.svg")));
    }

    [Fact]
    public void The_hint_after_a_slip_names_the_whole_command() =>
        Assert.Contains("`eob competition commit --help`", Eob.Run(scratch, "competition", "commit").Expect(2).Errors);

    [Fact, Long]
    public void The_hint_after_a_failure_repeats_the_study_and_its_folder()
    {
        Processes.RequireLinux();
        scratch.Write("my study.json", """
            { "repeats": 1, "budget": 2, "problems": ["branin"], "optimisers": [{ "use": "external", "options": { "command": ["false"] } }] }
            """);

        var run = Eob.Run(scratch, "run", "my study.json", "--out", "there").Expect(1);

        Assert.Contains("`eob run 'my study.json' --out there --retry-failed`", run.Errors);
    }

    [Fact, Long]
    public void A_plan_that_mostly_crashes_loses_to_a_sound_one_and_is_not_called_feasible()
    {
        scratch.Write("solver.py", """
            import json, random, sys
            call = json.load(sys.stdin)
            random.seed(call["seed"])
            if call["point"]["cells"] == 10 and random.random() < 0.7:
                sys.exit("diverged")
            print(random.gauss(5 if call["point"]["cells"] == 10 else 6, 0.1))
            """);
        scratch.Write("fixed.py", FixedPlan);
        Eob.RunStudy(scratch, $$"""
            { "repeats": 2, "budget": 12, "assessment": { "finalReplications": 20 },
              "problems": [{ "use": "command", "anchors": { "baseline": 10, "best": 5 }, "options": {
                "command": [{{Python}}, "-S", "solver.py"],
                "variables": [{ "name": "cells", "type": "categorical", "choices": [10, 20] }] } }],
              "optimisers": ["random", {{Fixed("reckless", 0)}}] }
            """).Expect(0);

        var report = Eob.Run(scratch, "report", "out", "--format", "json").Json;
        var probe = Eob.Run(scratch, "eval", "command", "--study", "bench.json", "--at", "cells=10", "--replications", "20");

        Assert.Equal(0, Scores(report)["reckless"]);
        Assert.Equal(80, Scores(report)["random"], 2.0);
        Assert.Equal(20, report.GetProperty("problems")[0].GetProperty("bestPlan").GetProperty("point").GetProperty("cells")
            .GetInt32());
        Assert.Equal(["2"], Tables.Query(scratch.PathTo("out"), """
            select count(*) from recommendations where failed_replications > replications and error like '%diverged%'
            """));
        Assert.Matches(@"no: \d+ of 20 replications failed", probe.Output);
    }

    [Fact, Long]
    public void On_clinic_a_stranger_gets_the_same_caution_and_no_plan_gains_by_passing_the_limit()
    {
        Entrant.RequireDebianPackage("optuna");
        File.Copy(Repository.PathTo("examples/python/optuna_tpe.py"), scratch.PathTo("optuna_tpe.py"));
        scratch.Write("fixed.py", FixedPlan);
        scratch.Write("uniform.py", """
            import eob
            def search(run):
                while True:
                    run.evaluate(run.sample())
            eob.serve(search)
            """);

        // The best known plan; the same with a physician fewer, which waits about 35.8 minutes; and one that waits about 39.
        Eob.RunStudy(scratch, $$"""
            { "repeats": 3, "budget": 100, "assessment": { "checkpoints": 1 }, "problems": ["clinic"], "optimisers": [
              "random", { "use": "external", "as": "python", "options": { "command": [{{Python}}, "uniform.py"] } },
              { "use": "external", "as": "optuna", "options": { "command": ["/usr/bin/python3", "optuna_tpe.py"] } },
              {{Fixed("best", 28, 2, 10, 7, 42)}}, {{Fixed("over", 27, 2, 10, 7, 42)}}, {{Fixed("far", 24, 2, 10, 7, 42)}}] }
            """).Expect(0);

        var scores = Scores(Eob.Run(scratch, "report", "out", "--format", "json").Json);

        Assert.Equal(scores["random"], scores["python"]);
        Assert.InRange(scores["optuna"], scores["random"], 100);
        Assert.InRange(scores["best"], 95, 100);
        Assert.InRange(scores["over"], 50, 95);
        Assert.Equal(0, scores["far"]);
    }

    private static string Python => JsonSerializer.Serialize(Entrant.Python);

    private static string FixedPlan => """
        import sys, eob
        def search(run):
            run.recommendation = [int(word) for word in sys.argv[1:]]
            while run.evaluate(run.recommendation).objective == float("inf"):
                pass
        eob.serve(search)
        """;

    private static string Fixed(string label, params int[] plan) => JsonSerializer.Serialize(new
    {
        use = "external",
        @as = label,
        options = new { command = new[] { Entrant.Python, "fixed.py" }.Concat(plan.Select(x => $"{x}")) },
    });

    private static Dictionary<string, double> Scores(JsonElement report) => report.GetProperty("optimisers").EnumerateArray()
        .ToDictionary(one => one.GetProperty("optimiser").GetString()!, one => one.GetProperty("score").GetDouble());
}
