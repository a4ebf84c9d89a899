namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Studies of a program that meet another processor, an outage, a larger budget or an erratic entrant.</summary>
[Long]
public sealed class CarryOnTests : IDisposable
{
    private readonly Scratch scratch = new();

    public CarryOnTests()
    {
        Prerequisite.Program("sh");

        // The answer is a. From the call whose number is in "outage" it fails, at that in "blip" too, and from "gate" it waits.
        scratch.Write("sim.sh", """
            echo x >> calls
            if [ -e outage ] && [ "$(wc -l < calls)" -ge "$(cat outage)" ]; then echo "licence server unreachable" >&2; exit 1; fi
            if [ -e blip ] && [ "$(wc -l < calls)" -eq "$(cat blip)" ]; then exit 1; fi
            while [ -e gate ] && [ "$(wc -l < calls)" -ge "$(cat gate)" ]; do sleep 0.05; done
            sed 's/.*"a":\([^,}]*\).*/\1/'
            """);
    }

    private int Calls => File.Exists(scratch.PathTo("calls")) ? File.ReadAllLines(scratch.PathTo("calls")).Length : 0;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_study_that_is_resumed_on_another_processor_ends_as_an_unbroken_one()
    {
        Run(40, "\"gp-bo\"", "unbroken").Expect(0);
        File.Delete(scratch.PathTo("calls"));
        KillAt(call: 25);

        var plain = new Dictionary<string, string> { ["DOTNET_EnableAVX2"] = "0" };
        new Started(Eob.Program, ["run", "--out", "out"], scratch.Folder, plain).Wait().Expect(0);

        Assert.Equal(Tables.Content(scratch.PathTo("unbroken")), Tables.Content(scratch.PathTo("out")));
        Assert.Equal(41, Calls);
    }

    [Fact]
    public void A_licence_outage_stops_the_study_and_does_not_change_the_winner()
    {
        const string entrants = "\"gp-bo\", \"random\"";
        Run(20, entrants, "unbroken").Expect(0);
        scratch.Write("outage", $"{Calls + 3}");

        var stopped = Run(20, entrants).Expect(1);
        File.Delete(scratch.PathTo("outage"));
        Run(20, entrants).Expect(0);

        Assert.All(["licence server unreachable", "not charged", "outageSeconds"], words =>
            Assert.Contains(words, stopped.Errors));
        Assert.Equal(Tables.Content(scratch.PathTo("unbroken")), Tables.Content(scratch.PathTo("out")));
        Assert.Equal(["0"], Tables.Query(scratch.PathTo("out"), "select value from runs where optimiser = 'gp-bo'"));
    }

    [Fact]
    public void A_budget_that_is_doubled_pays_only_for_its_second_half()
    {
        Run(6, "\"random\"").Expect(0);
        var plan = Run(12, "\"random\"", "out", "--dry-run").Expect(0);
        var grown = Run(12, "\"random\"").Expect(0);

        Assert.Contains("6 evaluations of unfinished runs are already paid for", plan.Output);
        Assert.Contains("goes from 6 to 12", grown.Errors);
        Assert.Equal(12, Calls);
        Assert.Contains("1 of 1 runs were made again", Eob.Run(scratch, "verify", "out").Expect(0).Output);
    }

    [Fact]
    public void An_audit_blames_the_results_neither_for_a_failure_that_has_passed_nor_for_an_outage_of_its_own()
    {
        Run(6, "\"random\"", "unbroken").Expect(0);
        scratch.Write("blip", $"{Calls + 3}");
        Assert.Contains("--retry-failed", Run(6, "\"random\"").Expect(0).Errors);

        Assert.Contains("perhaps for a reason that has passed", Eob.Run(scratch, "verify", "out").Expect(0).Output);
        scratch.Write("outage", "0");
        var blocked = Eob.Run(scratch, "verify", "unbroken").Expect(1);
        Assert.Contains("licence server unreachable", blocked.Errors);
        Assert.DoesNotContain("FAULT", blocked.Output);
    }

    [Fact]
    public void A_shard_that_has_not_been_extended_is_told_to_catch_up()
    {
        Array.ForEach([0, 1], shard => Run(3, "\"random\", \"tpe\"", $"s{shard}", "--shard", $"{shard}/2").Expect(0));
        Run(5, "\"random\", \"tpe\"", "s1", "--shard", "1/2").Expect(0);

        var refusal = Eob.Run(scratch, "merge", "s0", "s1", "--out", "all").Expect(2).Errors;

        Assert.Contains("Extend it with `eob run bench.json --shard 0/2 --out s0`", refusal);
        Assert.DoesNotContain("missing", refusal);
    }

    [Fact]
    public void A_Python_entrant_that_does_not_repeat_itself_reads_its_history_and_the_restart_is_told()
    {
        scratch.Write("wild.py", """
            import eob, random
            def search(run):
                run.trace(history=len(run.history), left=run.remaining)
                if run.history:
                    assert run.task.start == min(run.history, key=lambda one: one.objective).point
                while True:
                    run.evaluate([random.random()])
            eob.serve(search)
            """);
        var entrant = $$"""{ "use": "external", "as": "wild", "options": { "command": ["{{Entrant.Python}}", "wild.py"] } }""";
        Write(10, entrant);
        KillAt(call: 8);

        var resumed = Run(10, entrant).Expect(0);

        Assert.Contains("Restarted: wild on p in 1 of 1 run", resumed.Output);
        Assert.Equal(["1|10"], Tables.Query(scratch.PathTo("out"), "select restarts, evaluations from runs"));
        Assert.Equal(["7", "3"], Tables.Query(scratch.PathTo("out"), "select number from iterations where spent > 0"));
        Assert.Equal(11, Calls);
        Assert.Contains("after a restart", Eob.Run(scratch, "verify", "out").Expect(0).Output);
    }

    [Fact]
    public void A_Python_entrant_reads_a_history_that_lacks_an_output()
    {
        scratch.Write("old.csv", "a,objective\n0.25,7\n");
        scratch.Write("answer.json", """{ "objective": 7, "outputs": { "wait": 1 } }""");
        scratch.Write("heir.py", """
            import eob, math
            def search(run):
                [seen] = run.history
                assert math.isnan(seen.outputs["wait"])
                run.trace(objective=seen.objective)
            eob.serve(search)
            """);
        scratch.Write("bench.json", $$"""
            { "repeats": 1, "budget": 1, "assessment": { "baselinePoints": 0 },
              "optimisers": [{ "use": "external", "options": { "command": ["{{Entrant.Python}}", "heir.py"] } }],
              "problems": [{ "use": "command", "history": "old.csv", "options": {
                "command": ["cat", "answer.json"], "outputs": ["wait"], "deterministic": true,
                "variables": [{ "name": "a", "type": "continuous", "min": 0, "max": 1 }] } }] }
            """);

        var ran = Eob.Run(scratch, "run", "--out", "out", "--workers", "1").Expect(0);

        Assert.Contains("began with 1 earlier evaluation", ran.Output);
        Assert.Equal(["7"], Tables.Query(scratch.PathTo("out"), "select number from iterations"));
    }

    private Finished Run(int budget, string optimisers, string folder = "out", params string[] more) =>
        Eob.Run(scratch, ["run", Write(budget, optimisers), "--out", folder, "--workers", "1", .. more]);

    private string Write(int budget, string optimisers) => scratch.Write("bench.json", $$"""
        { "seed": 7, "repeats": 1, "budget": {{budget}}, "optimisers": [{{optimisers}}],
          "problems": [{ "use": "command", "as": "p", "options": { "command": ["sh", "sim.sh"], "deterministic": true,
            "variables": [{ "name": "a", "type": "continuous", "min": 0, "max": 1 }] } }] }
        """);

    private void KillAt(int call)
    {
        scratch.Write("gate", $"{call}");
        var started = Eob.Start(scratch, "run", "--out", "out", "--workers", "1");
        Processes.Await(() => Calls >= call, $"{call} calls");
        started.Process.Kill(entireProcessTree: true);
        started.Wait();
        File.Delete(scratch.PathTo("gate"));
    }
}
