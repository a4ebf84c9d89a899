using System.Text.Json.Nodes;
using ExpensiveOptBench.Runner;

namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class OptimiseTests : IDisposable
{
    // It stalls at its sixth call for as long as the file "hold" exists.
    private const string Simulator = """
        echo >> calls
        while [ "$(wc -l < calls)" -gt 5 ] && [ -e hold ]; do sleep 0.1; done
        echo "$1"
        """;

    private const string Study = """
        { "budget": 9, "problems": [{ "use": "command", "as": "mine", "options": {
            "command": ["sh", "sim.sh"], "arguments": ["{beds}"], "goal": "maximise", "deterministic": true,
            "variables": [{ "name": "beds", "type": "integer", "min": 10, "max": 990, "start": 10 }] } }] }
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_problems_id_is_enough_and_its_folder_can_be_reported_and_audited()
    {
        var made = Eob.Run(scratch, "optimize ems --budget 4 --parallel 1 --replications 2 --format json".Split(' ')).Expect(0);

        var folder = made.Json.GetProperty("folder").GetString()!;
        Assert.Equal(Path.Combine("results", "ems.auto"), folder);
        Assert.Contains("get 2 fresh replications each", made.Errors);
        Assert.Equal(made.Output, Eob.Run(scratch, "report", folder, "--format", "json").Expect(0).Output);

        var manifest = JsonNode.Parse(File.ReadAllText(scratch.PathTo($"{folder}/manifest.json")))!;
        manifest["problems"]![0]!["comparison"]!["gain"]!["value"] = 1000;
        scratch.Write($"{folder}/manifest.json", manifest.ToJsonString());
        var audit = Eob.Run(scratch, "verify", folder).Expect(1).Output;
        Assert.Contains("comparison.gain.value is 1000", audit);
        Assert.Contains("Faults found: 1.", audit);
    }

    [Fact]
    public void A_history_counts_towards_which_variables_mattered()
    {
        scratch.Write("bench.json", $$"""{ "pluginPaths": [{{Eob.Misbehaving}}], "problems": ["minefield"] }""");
        scratch.Write("old.csv", "x,objective\n" + string.Concat(Enumerable.Range(10, 40).Select(n => $"0.{n},0.{n}\n")));

        var command = "optimise --optimiser random --budget 2 --parallel 1 --history old.csv --format json".Split(' ');
        var model = Eob.Run(scratch, command).Expect(0).Json.GetProperty("model");

        Assert.Equal(42, model.GetProperty("points").GetInt32());
        Assert.Equal(1, model.GetProperty("importance").GetProperty("x").GetDouble());
    }

    // The mean of "minefield" is x.
    [Fact]
    public void The_interval_covers_the_plans_true_mean_in_at_least_92_per_cent_of_200_seeds()
    {
        var study = scratch.Write("bench.json", $$"""
            { "pluginPaths": [{{Eob.Misbehaving}}], "problems": ["minefield"], "optimisers": ["random"] }
            """);
        var settings = new OptimisationSettings { Parallel = 1, BuiltInFolder = Path.Combine(Eob.Folder, "plugins") };

        var covered = Enumerable.Range(0, 200)
            .Select(seed => Optimisation.Run(study, settings with { Seed = seed }, new() { Folder = scratch.PathTo($"{seed}") }))
            .Count(result => result.Plan is { Value: { } value } plan
                && value.Low <= (double)plan.Point["x"] && (double)plan.Point["x"] <= value.High);

        TestContext.Current.TestOutputHelper?.WriteLine($"Covered {covered} of 200.");
        Assert.InRange(covered, 184, 199);
    }

    [Fact]
    public void Ctrl_C_prints_the_best_so_far_and_the_same_command_goes_on()
    {
        Processes.RequireLinux();
        scratch.Write("sim.sh", Simulator);
        scratch.Write("bench.json", Study);
        scratch.Write("hold", "");
        var calls = scratch.Write("calls", "");
        string[] command = ["optimise", "--optimiser", "random", "--parallel", "1"];
        var started = Eob.Start(scratch, command);
        Processes.Await(() => File.ReadAllLines(calls).Length > 5, "the sixth call");

        Processes.Signal(started.Process, "INT");
        var stopped = started.Wait().Expect(130);
        File.Delete(scratch.PathTo("hold"));
        var plan = Eob.Run(scratch, [.. command, "--format", "json"]).Expect(0).Json;

        using var results = Results.ResultsFolder.Open(scratch.PathTo("results/bench.mine.random"));
        var beds = results.Evaluations().Select(row => row.X[0]).ToList();
        Assert.Contains($"Best plan so far\nObjective: {beds.Take(5).Max()} observed.", stopped.Output);
        Assert.Contains("`eob optimise --optimiser random --parallel 1` resumes", stopped.Errors);
        Assert.Equal(beds.Max(), plan.GetProperty("point").GetProperty("beds").GetDouble());
        Assert.Equal(beds.Max() - 10, plan.GetProperty("gain").GetProperty("value").GetDouble());
    }
}
