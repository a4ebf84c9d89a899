using System.Text.Json.Nodes;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class PythonExampleTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact, Long]
    public void Optuna_and_SciPy_stand_beside_ours_on_a_constrained_problem_with_the_same_budget()
    {
        WriteStudy("\"homeless-care-small\"");

        Eob.Run(scratch, "run", "--out", "out").Expect(0);

        string[] entrants = ["optuna-tpe", "random", "scipy-nelder-mead", "tpe"];
        var board = Eob.Run(scratch, "report", "out", "--format", "json").Json.GetProperty("optimisers").EnumerateArray();
        Assert.Equal(entrants, board.Select(line => line.GetProperty("optimiser").GetString()).Order());
        Assert.Equal(["30|0|29|4"], Tables.Query(scratch.PathTo("out"), """
            select n, first, last, count(*)
            from (select count(*) n, min(replication) as first, max(replication) as last from evaluations group by run_id)
            group by all
            """));
    }

    [Fact, Long]
    public void Optuna_resumes_after_a_kill_as_if_nothing_had_happened()
    {
        // The 20th replication waits for the kill, by when Optuna has left its random start.
        scratch.Write("sim.sh", """
            read -r call; echo >> calls
            if [ "$(wc -l < calls)" -eq 20 ]; then sleep 600; fi
            echo "$call" | cksum | cut -d ' ' -f 1
            """);
        WriteStudy("""
            { "use": "command", "options": { "command": ["sh", "sim.sh"], "variables": [
              { "name": "a", "min": 0.01, "max": 1, "scale": "log" },
              { "name": "b", "type": "categorical", "choices": [1, 2] }] } }
            """, only: "optuna-tpe");
        int Calls() => File.Exists(scratch.PathTo("calls")) ? File.ReadAllLines(scratch.PathTo("calls")).Length : 0;

        var started = Eob.Start(scratch, "run", "--out", "out");
        Processes.Await(() => Calls() == 20, "the 20th replication");
        started.Process.Kill();
        started.Wait();
        Eob.Run(scratch, "run", "--out", "out").Expect(0);
        var withKill = Calls();
        Eob.Run(scratch, "run", "--out", "unbroken").Expect(0);

        Assert.Equal(Tables.Content(scratch.PathTo("unbroken")), Tables.Content(scratch.PathTo("out")));
        Assert.Equal(Calls() - withKill + 1, withKill);
    }

    [Fact, Long]
    public void Optuna_keeps_four_trials_in_flight()
    {
        WriteStudy("\"branin\"", only: "optuna-tpe");
        var study = JsonNode.Parse(File.ReadAllText(scratch.PathTo("bench.json")))!;
        (study["parallel"], study["clock"]) = (4, "simulated");
        scratch.Write("bench.json", study.ToJsonString());

        Eob.Run(scratch, "run", "--out", "out").Expect(0);

        // Each replication takes a second, so 30 take eight.
        Assert.Equal(
            ["30|8"], Tables.Query(scratch.PathTo("out"), "select count(distinct x), max(elapsed_seconds) from evaluations"));
    }

    [Fact, Long]
    public void Pycma_and_SciPys_solvers_descend_a_bowl_beside_ours_and_leave_no_files()
    {
        WriteOriginals("""{ "use": "bbob", "options": { "dimension": 2 } }""", budget: 150);
        var before = Directory.GetFileSystemEntries(scratch.Folder);

        Eob.Run(scratch, "run", "originals.json", "--out", "out").Expect(0);

        // The sphere's least value is 79.48, and 150 random points would leave a gap of about 0.15.
        Assert.Equal(["9|150|0"], Tables.Query(scratch.PathTo("out"), """
            select count(*), min(n), count(*) filter (least > 79.49)
            from (select count(*) n, min(objective) as least from evaluations group by run_id)
            """));
        Assert.Equal([scratch.PathTo("out")], Directory.GetFileSystemEntries(scratch.Folder).Except(before));
    }

    [Fact, Long]
    public void Pycma_and_SciPys_solvers_spend_their_budget_on_one_noisy_variable_that_can_fail()
    {
        scratch.Write("sim.sh", """awk "BEGIN { if ($1 > 0.6) exit 1; print ($1 - 0.3) ^ 2 }" """);
        WriteOriginals("""
            { "use": "command", "options": { "command": ["sh", "sim.sh"], "arguments": ["{a}"],
              "variables": [{ "name": "a", "min": 0, "max": 1 }] } }
            """, budget: 30);

        Eob.Run(scratch, "run", "originals.json", "--out", "out").Expect(0);

        Assert.Equal(["9|30"], Tables.Query(
            scratch.PathTo("out"), "select count(*), min(n) from (select count(*) n from evaluations group by run_id)"));
    }

    [Fact]
    public void The_tutorial_shows_the_example_as_it_is() => Assert.Contains(
        File.ReadAllText(Repository.PathTo("examples/python/optuna_tpe.py")),
        File.ReadAllText(Repository.PathTo("docs/tutorials/enter-optuna.md")));

    private void CopyExamples()
    {
        foreach (var file in Directory.GetFiles(Repository.PathTo("examples/python")))
        {
            File.Copy(file, scratch.PathTo(Path.GetFileName(file)));
        }
    }

    private void WriteOriginals(string problem, int budget)
    {
        var python = Repository.PathTo("artifacts/peer-python/bin/python3");
        Prerequisite.Require(File.Exists(python), "the Python that .ci/peer-python makes");
        CopyExamples();
        var text = File.ReadAllText(scratch.PathTo("originals.json"));
        var study = JsonNode.Parse(text.Replace("\"python3\"", JsonValue.Create(python).ToJsonString()))!;
        (study["repeats"], study["budget"], study["problems"]) = (1, budget, new JsonArray(JsonNode.Parse(problem)));
        study["assessment"] = new JsonObject { ["checkpoints"] = 1, ["finalReplications"] = 2 };
        scratch.Write("originals.json", study.ToJsonString());
    }

    // The example's own entrants, on one small problem.
    private void WriteStudy(string problem, string? only = null)
    {
        Array.ForEach(["optuna", "scipy"], Entrant.RequireDebianPackage);
        CopyExamples();

        // Debian's packages are seen by its own Python, which need not be the first on the path.
        var study = JsonNode.Parse(File.ReadAllText(scratch.PathTo("bench.json")).Replace("\"python3", "\"/usr/bin/python3"))!;
        (study["repeats"], study["budget"], study["problems"]) = (1, 30, new JsonArray(JsonNode.Parse(problem)));
        study["optimisers"]!.AsArray().RemoveAll(entry => only is not null && !entry!.ToJsonString().Contains(only));
        scratch.Write("bench.json", study.ToJsonString());
    }
}
