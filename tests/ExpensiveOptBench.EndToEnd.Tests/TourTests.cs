using System.Text.Json;
using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Runner;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>A short, portable visit to each part whose other tests are all long, so that the quick suite misses none.</summary>
public sealed class TourTests : IDisposable
{
    private static readonly ProblemInfo Line =
        new(new Space([Variable.Continuous("x", 0, 1)])) { Assessment = new() { Checkpoints = 1 } };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_shard_is_merged_verified_traced_exported_and_imported()
    {
        const string study = """{ "repeats": 1, "budget": 40, "problems": ["branin"], "optimisers": ["r-spline"] }""";
        const string evaluations = "select index, x, objective from evaluations";
        Eob.RunStudy(scratch, study, "shard", "--shard", "0/1", "--workers", "1").Expect(0);

        Eob.Run(scratch, "merge", "shard", "--out", "whole").Expect(0);
        var verified = Eob.Run(scratch, "verify", "whole", "--workers", "1").Expect(0).Output;
        var trace = Eob.Run(scratch, "trace", "whole").Expect(0).Output;
        Eob.Run(scratch, "export", "whole", "--format", "expobench", "--out", "logs").Expect(0);
        Eob.Run(scratch, "import", "logs", "--out", "back").Expect(0);

        Assert.Contains("1 of 1 runs", verified);
        Assert.StartsWith("r-spline on branin, repeat 0\nspent", trace);
        Assert.Equal(40, Tables.Query(scratch.PathTo("shard"), evaluations).Count);
        Assert.Equal(Tables.Query(scratch.PathTo("shard"), evaluations), Tables.Query(scratch.PathTo("back"), evaluations));
    }

    [Fact]
    public void An_optimiser_that_never_returns_is_timed_out()
    {
        // The limit can be short, as nothing has to get done before it.
        var run = Eob.RunStudy(scratch, $$"""
            { "repeats": 1, "pluginPaths": [{{Eob.Misbehaving}}], "limits": { "optimiserSeconds": 0.2 },
              "problems": ["minefield"], "optimisers": [{ "use": "faulty", "options": { "fault": "hang", "after": 0 } }] }
            """, "out", "--workers", "1").Expect(1);

        Assert.Contains("limits.optimiserSeconds", run.Errors);
        Assert.Equal(["timeout|0"], Tables.Query(scratch.PathTo("out"), "select status, spent from runs"));
    }

    [Fact]
    public void Solve_gives_a_plan_just_above_the_continuous_optimum()
    {
        var solution = Eob.Run(scratch, "solve", "homeless-care-small", "--format", "json").Expect(0).Json;

        var relaxed = solution.GetProperty("relaxedObjective").GetDouble();
        Assert.InRange(solution.GetProperty("objective").GetDouble(), relaxed, 1.01 * relaxed);
    }

    [Fact]
    public void Anchors_comes_near_the_published_minimum_of_Branins_function() => Assert.InRange(
        Eob.Run(scratch, "anchors", "branin", "--evaluations", "1500").Expect(0).Json.GetProperty("best").GetDouble(),
        0.397887,
        0.5);

    [Fact]
    public void A_surrogate_of_a_straight_line_is_trusted()
    {
        var log = scratch.Write("log.csv", "a,y\n" + string.Concat(Enumerable.Range(0, 20).Select(n => $"{n},{n}\n")));

        var fit = Eob.Run(scratch, "surrogate", log, "--out", "line.surrogate", "--format", "json").Expect(0).Json;

        Assert.True(fit.GetProperty("trusted").GetBoolean());
    }

    [Fact]
    public void New_writes_a_plug_in_under_the_name_given()
    {
        Eob.Run(scratch, "new", "optimiser", "climber").Expect(0);

        Assert.Contains("[Optimiser(\"climber\"", File.ReadAllText(scratch.PathTo("climber/ClimberOptimiser.cs")));
    }

    [Fact]
    public void A_program_is_a_simulator() => Assert.Equal(0.25, Simulate("command", new
    {
        command = Parrot("working", "0.25"),
        variables = new[] { new { name = "x", min = 0, max = 1 } },
    }));

    [Fact]
    public void A_kurobako_program_is_a_simulator()
    {
        const string x = """
            {"name": "x", "range": {"type": "CONTINUOUS", "low": 0, "high": 1}, "distribution": "UNIFORM"}
            """;
        var command = Parrot(
            $$"""{"type": "PROBLEM_SPEC_CAST", "spec": {"name": "p", "params_domain": [{{x}}], "values_domain": [{{x}}]} }""",
            """{"type": "CREATE_EVALUATOR_REPLY"}""",
            """{"type": "EVALUATE_REPLY", "current_step": 1, "values": [0.25]}""");

        Assert.Equal(0.25, Simulate("kurobako", new { command }));
    }

    [Fact]
    public void A_program_is_an_optimiser()
    {
        var command = Parrot(
            """{"eobReply": 1, "protocol": 1}""",
            """{"eobReply": 2, "requests": [{"point": [0.25]}]}""",
            """{"eobReply": 3}""",
            """{"eobReply": 4, "point": [0.75]}""");

        var trial = Entrant.Run(scratch, "external", new { Command = command }, Line, budget: 1);

        Assert.Null(trial.End.Error);
        Assert.Equal([0.25], Assert.Single(trial.Evaluations).X);
        Assert.Equal(0.75, trial.Recommendation[0]);
    }

    private static string[] Parrot(params string[] lines) =>
        ["dotnet", Path.Combine(Eob.OutputOf("tests/Misbehaving"), "Misbehaving.dll"), .. lines];

    private double Simulate(string use, object options)
    {
        var file = JsonSerializer.Serialize(new { problems = new[] { new { use, options } }, optimisers = new[] { "random" } });
        using var study = Study.Load(scratch.Write("bench.json", file), Entrant.BuiltIns.BuiltInFolder);
        return study.Definition.Problem(use).Simulate([0.5], 0, 0, 0).Objective;
    }
}
