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

    [Fact]
    public void The_tutorial_shows_the_example_as_it_is() => Assert.Contains(
        File.ReadAllText(Repository.PathTo("examples/python/optuna_tpe.py")),
        File.ReadAllText(Repository.PathTo("docs/tutorials/enter-optuna.md")));

    // The example's own entrants, on one small problem.
    private void WriteStudy(string problem, string? only = null)
    {
        Array.ForEach(["optuna", "scipy"], Entrant.RequireDebianPackage);
        foreach (var file in Directory.GetFiles(Repository.PathTo("examples/python")))
        {
            File.Copy(file, scratch.PathTo(Path.GetFileName(file)));
        }

        // Debian's packages are seen by its own Python, which need not be the first on the path.
        var study = JsonNode.Parse(File.ReadAllText(scratch.PathTo("bench.json")).Replace("\"python3", "\"/usr/bin/python3"))!;
        (study["repeats"], study["budget"], study["problems"]) = (1, 30, new JsonArray(JsonNode.Parse(problem)));
        study["optimisers"]!.AsArray().RemoveAll(entry => only is not null && !entry!.ToJsonString().Contains(only));
        scratch.Write("bench.json", study.ToJsonString());
    }
}
