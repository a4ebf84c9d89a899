using System.Globalization;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Stops and continues every process of a study, as <c>scontrol suspend</c> and <c>resume</c> do.</summary>
[Long]
public sealed class SuspensionTests : IDisposable
{
    private const int Limit = Processes.StallSeconds;

    // Each call notes that it has begun, and then waits until the test lets it go on.
    private const string Gate = "touch \"$0.ready\"; until [ -e open ]; do sleep 0.05; done";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_suspension_longer_than_every_limit_fails_nothing_and_is_not_stored_as_time_taken()
    {
        Processes.RequireLinux();
        var python = Prerequisite.Program("python3");
        scratch.Write("simulator.sh", $"{Gate}; echo 1");
        scratch.Write("entrant.py", $"""
            import eob, subprocess
            def search(run):
                subprocess.run(["sh", "-c", '{Gate}', "entrant"])
                while True:
                    run.evaluate(run.task.start)
            eob.serve(search)
            """);
        var command = """
            { "use": "command", "options": { "command": ["sh", "simulator.sh"],
              "variables": [{ "name": "x", "type": "continuous", "min": 0, "max": 1 }] } }
            """;
        Dictionary<string, (string Problem, string Optimiser)> studies = new()
        {
            ["simulator.sh"] = (command, "\"random\""),
            ["entrant"] = ("\"branin\"", $$"""{ "use": "external", "options": { "command": ["{{python}}", "entrant.py"] } }"""),
            ["Ask"] = ("\"branin\"", "\"gated-search\""),
            ["Simulate"] = ("\"gated\"", "\"random\""),
            ["SetUp"] = ("""{ "use": "gated", "options": { "inSetUp": true } }""", "\"random\""),
        };
        var running = studies.Select(study => Start(study.Key, study.Value.Problem, study.Value.Optimiser)).ToList();

        // Each is stopped as soon as it waits, so that none spends its limit on waiting for the others.
        var stopped = new Dictionary<string, List<string>>();
        Processes.Await(
            () =>
            {
                foreach (var (name, started) in studies.Keys.Zip(running).Where(one => !stopped.ContainsKey(one.First)))
                {
                    if (File.Exists(scratch.PathTo($"{name}.ready")) || started.Process.HasExited)
                    {
                        Signal("STOP", stopped[name] = Family($"{started.Process.Id}"));
                    }
                }

                return stopped.Count == studies.Count;
            },
            "every study to reach its gate");
        Thread.Sleep(TimeSpan.FromSeconds(Limit + 5));
        scratch.Write("open", "");
        Signal("CONT", [.. stopped.Values.SelectMany(family => family)]);

        running.ForEach(started => started.Wait().Expect(0));
        Assert.All(studies.Keys, name => Assert.Equal(
            ["ok|True|0"],
            Tables.Query(scratch.PathTo($"{name}-out"), $"""
                select status, optimiser_seconds + problem_seconds < {Limit}, (select count(error) from evaluations) from runs
                """)));
    }

    [Fact]
    public void An_optimiser_that_keeps_the_collector_busy_is_charged_for_all_of_it()
    {
        Eob.RunStudy(scratch, $$"""
            { "repeats": 1, "budget": 1, "pluginPaths": [{{Eob.Misbehaving}}],
              "problems": ["branin"], "optimisers": ["litterer"] }
            """).Expect(0);

        var taken = double.Parse(File.ReadAllText(scratch.PathTo("seconds")), CultureInfo.InvariantCulture);
        var charged = Tables.Query(scratch.PathTo("out"), "select optimiser_seconds from runs")[0];
        Assert.InRange(double.Parse(charged, CultureInfo.InvariantCulture), 0.9 * taken, double.MaxValue);
    }

    private static List<string> Family(string id)
    {
        static string[] Children(string thread)
        {
            try
            {
                return File.ReadAllText($"{thread}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries);
            }
            catch (IOException)
            {
                return [];
            }
        }

        try
        {
            return [id, .. Directory.GetDirectories($"/proc/{id}/task").SelectMany(Children).SelectMany(Family)];
        }
        catch (IOException)
        {
            return [];
        }
    }

    // A short-lived member may have ended by now, so the exit code says nothing.
    private static void Signal(string signal, List<string> ids) =>
        new Started("/bin/sh", ["-c", $"kill -{signal} {string.Join(' ', ids)}"], ".").Wait();

    private Started Start(string name, string problem, string optimiser)
    {
        var study = scratch.Write($"{name}.json", $$"""
            { "repeats": 1, "budget": 2, "pluginPaths": [{{Eob.Misbehaving}}],
              "limits": { "optimiserSeconds": {{Limit}}, "evaluationSeconds": {{Limit}}, "setupSeconds": {{Limit}} },
              "problems": [{{problem}}], "optimisers": [{{optimiser}}] }
            """);
        return Eob.Start(scratch, "run", study, "--workers", "1", "--out", $"{name}-out");
    }
}
