namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class ParallelRunTests : IDisposable
{
    private const string Variables = """ "variables": [{ "name": "x", "type": "continuous", "min": 0, "max": 1 }] """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private string Out => scratch.PathTo("out");

    [Fact]
    public void Twenty_kills_of_a_parallel_run_lose_no_finished_evaluation_and_never_overspend()
    {
        const int Kills = 20, Slots = 4, Budget = 120;
        Processes.RequireLinux();

        // Each call notes its point, and finishes only if its number is below the gate. So each kill finds every slot waiting,
        // and the test knows exactly what was in flight.
        scratch.Write("sim.sh", """
            until mkdir "calls/$((n += 1))" 2>/dev/null; do :; done
            echo "$1" > "calls/$n/x"
            [ "$n" -le "$(cat gate)" ] || { touch "calls/$n/waits"; sleep 600; }
            sleep "0.0$((n * 7 % 5))"
            echo "$1"
            """);
        scratch.Write("bench.json", $$"""
            { "repeats": 1, "budget": {{Budget}}, "parallel": {{Slots}}, "optimisers": ["tpe"],
              "problems": [{ "use": "command", "options": { "command": ["sh", "sim.sh"], "arguments": ["{x}"],
                "folder": "shared", "deterministic": true, {{Variables}} } }] }
            """);
        var calls = Directory.CreateDirectory(scratch.PathTo("calls"));
        List<DirectoryInfo> Calls(bool waits) =>
            [.. calls.GetDirectories().Where(call => File.Exists(Path.Combine(call.FullName, "waits")) == waits)];

        for (var kill = 1; kill <= Kills; kill++)
        {
            scratch.Write("gate", $"{calls.GetDirectories().Length + 1 + (kill % 7)}");
            var started = Eob.Start(scratch, "run", "--out", "out");
            Processes.Await(() => Calls(waits: true).Count == kill * Slots || started.Process.HasExited, "all slots to wait");
            started.Process.Kill();
            started.Wait();
        }

        scratch.Write("gate", "1000000");
        Eob.Run(scratch, "run", "--out", "out").Expect(0);

        var finished = Calls(waits: false).Select(call => double.Parse(File.ReadAllText(Path.Combine(call.FullName, "x"))));
        Assert.Equal(finished.Order(), Tables.Query(Out, "select x[1] from evaluations").Select(double.Parse).Order());
        Assert.Equal(Kills * Slots, Calls(waits: true).Count);
        Assert.Equal([$"ok|{Budget}|0|0"], Tables.Query(Out, "select status, spent, restarts, failed_evaluations from runs"));
        Assert.Equal(["0"], Tables.Query(Out, "select count(*) from evaluations where objective <> x[1]"));
    }

    [Fact]
    public void A_crash_of_a_users_simulator_in_one_slot_fails_that_evaluation_alone()
    {
        Eob.RunStudy(scratch, $$"""
            { "repeats": 1, "budget": 12, "parallel": 2, "pluginPaths": [{{Eob.Misbehaving}}], "optimisers": ["random"],
              "problems": [{ "use": "minefield", "options": { "fault": "exit" } }] }
            """).Expect(0);

        Assert.Equal(
            ["False|ok|null", "True|failed|True"],
            Tables.Query(Out, "select distinct x[1] > 0.8, status, error like '%goodbye%' from evaluations order by 1"));
        Assert.Equal(["ok|12"], Tables.Query(Out, "select status, spent from runs"));
    }

    [Fact]
    public void An_audit_repeats_runs_on_the_simulated_clock_exactly()
    {
        Eob.RunStudy(scratch, """
            { "repeats": 1, "budget": 30, "parallel": [1, 4], "clock": "simulated",
              "problems": ["branin"], "optimisers": ["tpe"] }
            """).Expect(0);

        Assert.Contains("2 of 2 runs were made again", Eob.Run(scratch, "verify", "out", "--sample", "2").Expect(0).Output);
    }

    [Fact]
    public void One_run_spreads_over_a_Slurm_allocation()
    {
        using var slurm = new OneNodeSlurm();

        // The first two steps wait for each other, so the run ends only if they really share the allocation.
        scratch.Write("sim.sh", """
            touch "steps/$SLURM_JOB_ID.$SLURM_STEP_ID"
            until [ "$(ls steps | wc -l)" -ge 2 ]; do sleep 0.05; done
            echo "$1"
            """);
        Directory.CreateDirectory(scratch.PathTo("steps"));
        scratch.Write("bench.json", $$"""
            { "problems": [{ "use": "command", "options": { "command": ["sh", "sim.sh"], "arguments": ["{x}"], "folder": "shared",
                "launcher": ["srun", "-n1", "--exclusive"], "deterministic": true, {{Variables}} } }] }
            """);

        var result = slurm.Run(
            Prerequisite.Program("salloc"), scratch.Folder, "-n2", "--partition", OneNodeSlurm.Partition,
            Eob.Program, "optimise", "bench.json", "--budget", "6", "--parallel", "2", "--out", "out", "--format", "json");

        var plan = result.Expect(0).Json;
        Assert.Equal(plan.GetProperty("point").GetProperty("x").GetDouble(), plan.GetProperty("value").GetDouble());
        Assert.Equal(["6"], Tables.Query(Out, "select count(*) from evaluations where objective = x[1]"));
        var steps = Directory.GetFiles(scratch.PathTo("steps"));
        Assert.InRange(steps.Length, 6, 8);
        Assert.Single(steps.DistinctBy(Path.GetFileNameWithoutExtension));
    }
}
