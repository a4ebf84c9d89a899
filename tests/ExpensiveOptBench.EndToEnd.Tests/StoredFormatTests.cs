using System.Text.Json;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Folders that earlier releases wrote. The fixtures are never made again: a new format gets new ones beside them.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Scratch scratch = new();

    public StoredFormatTests()
    {
        var fixture = Repository.PathTo("tests/ExpensiveOptBench.EndToEnd.Tests/Fixtures/format-1");
        foreach (var file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
        {
            var copy = scratch.PathTo(Path.GetRelativePath(fixture, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Results_of_format_1_open_whole()
    {
        using var results = ResultsFolder.Open(scratch.PathTo("finished"));
        var report = Eob.Run(scratch, "report", "finished", "--format", "json").Expect(0).Json;

        Assert.Equal((3, 36, 9), (results.Runs().Count(), results.Evaluations().Count(), results.Recommendations().Count()));
        Assert.All(results.Evaluations(), one => Assert.Equal(one.X[0] == 13 ? null : one.X[0], one.Objective));

        // Two runs end at the best value, and one breaks the constraint.
        Assert.Equal(200.0 / 3, report.GetProperty("optimisers")[0].GetProperty("score").GetDouble(), 1e-6);
    }

    [Fact, Long]
    public void A_half_finished_journal_of_format_1_resumes_without_paying_again()
    {
        Processes.RequireLinux();
        Eob.Run(scratch, "run", "--out", "half-finished").Expect(0);

        // The whole study takes 54 calls, and the journal holds 25.
        Assert.Equal(29, File.ReadAllLines(scratch.PathTo("calls")).Length);
        Assert.Equal(Outcomes("finished"), Outcomes("half-finished"));
    }

    [Fact, Long]
    public void A_noisy_folder_keeps_its_rules_and_scores_when_it_is_audited_and_extended()
    {
        // As the release that wrote it reported them. Two plans are a little over the limit, and scored 0.
        Dictionary<string, double> scores = new() { ["hyperopt"] = 57.64765293, ["dsa"] = 42.57705762, ["random"] = 20.93248471 };
        var study = File.ReadAllText(scratch.PathTo("noisy/bench.json"));
        Assert.Equal(scores, Scores("noisy/finished"));

        var audit = Eob.Run(scratch, "verify", "noisy/finished").Expect(0);
        Assert.Contains("6 of 6 runs were made again, and gave the same results", audit.Output);
        Assert.Matches("not checked  Runs by earlier versions of .*dsa", audit.Output);

        Eob.Run(scratch, "run", "noisy", "--out", "again", "--rules", "1").Expect(0);
        Assert.Equal(scores["hyperopt"], Scores("again")["hyperopt"]);
        var mixed = Eob.Run(scratch, "run", "noisy", "--out", "again", "--rules", "2").Expect(2);
        Assert.Contains("the rules were 1 and are now 2", mixed.Errors);

        scratch.Write("noisy/bench.json", study.Replace("\"random\",", "\"random\", \"rre\","));
        var extended = Eob.Run(scratch, "run", "noisy", "--out", "noisy/finished").Expect(0);
        Assert.Contains("are now version 1.1, but runs that were stored before are those of 1.0", extended.Output);
        Assert.Equal(scores, Scores("noisy/finished").ExceptBy(["rre"], score => score.Key).ToDictionary());
        Eob.Run(scratch, "verify", "noisy/finished").Expect(0);

        // Asked to, it grades: the plan of dsa was 0.3982 over a limit with a margin of 3.5.
        scratch.Write("noisy/bench.json", study.Replace("\"random\",", "\"random\", \"rre\",")
            .Replace("\"seed\"", "\"scoring\": { \"infeasible\": \"graded\" }, \"seed\""));
        Assert.Contains("their scores move", Eob.Run(scratch, "run", "noisy", "--out", "noisy/finished").Expect(0).Errors);
        var (mean, kept) = (100 * (5031280 - 2838295) / (5031280.0 - 2455967), 2 * scores["dsa"]);
        Assert.Equal((kept + (((2 * mean) - kept) * (1 - (0.3982 / 3.5)))) / 2, Scores("noisy/finished")["dsa"], 0.001);

        Dictionary<string, double> Scores(string folder) =>
            Eob.Run(scratch, "report", folder, "--format", "json").Expect(0).Json.GetProperty("optimisers").EnumerateArray()
                .ToDictionary(
                    one => one.GetProperty("optimiser").GetString()!, one => Math.Round(one.GetProperty("score").GetDouble(), 8));
    }

    [Fact, Long]
    public void A_study_that_the_first_release_left_half_done_is_finished_and_extended_without_paying_twice()
    {
        var (study, folder) = (scratch.PathTo("first-release/bench.json"), scratch.PathTo("first-release/half-finished"));
        var paid = File.ReadAllLines(scratch.PathTo("first-release/paid.txt"));
        var stored = Searched();
        Assert.Equal(8, stored.Values.Count(run => run.Count >= 15));

        foreach (var budget in new[] { 24, 40 })
        {
            File.WriteAllText(study, File.ReadAllText(study).Replace("\"budget\": 24", $"\"budget\": {budget}"));
            var finished = Eob.Run(scratch, "run", study, "--out", folder, "--workers", "1").Expect(0);

            var searched = Searched();
            Assert.All(stored, run => Assert.Equal(run.Value, searched[run.Key].Take(run.Value.Count)));
            Assert.Equal(["8"], Tables.Query(folder, $"select count(*) from runs where spent > {budget} - 4 and status = 'ok'"));
            Assert.Equal(
                Tables.Query(folder, "select max(restarts) from runs") is not ["0"], finished.Output.Contains("Restarted: "));
            Assert.Empty(Directory.GetFiles(Path.GetDirectoryName(study)!, "calls-*").SelectMany(File.ReadLines).Intersect(paid));
            stored = searched;
        }

        Assert.Contains("after a restart", Eob.Run(scratch, "verify", folder).Expect(0).Output);

        Dictionary<string, List<string>> Searched() => Manifest.Read(folder).Runs().ToDictionary(
            run => run.Id,
            run => new JournalFolder(folder).Of(run).Records().OfType<EvaluationRecord>()
                .Select(one => JsonSerializer.Serialize(new { one.X, one.Objective, one.ProblemSeconds })).ToList());
    }

    [Fact, Long]
    public void A_plug_in_that_was_compiled_against_the_first_release_conforms()
    {
        var checks = Eob.Run(scratch, "check", "first-release/plugin/FirstRelease.dll").Expect(0).Output;

        Assert.Contains("climber", checks);
        Assert.Contains("valley", checks);
    }

    [Fact]
    public void A_newer_format_is_refused_with_the_way_out()
    {
        var manifest = scratch.PathTo("finished/manifest.json");
        File.WriteAllText(manifest, File.ReadAllText(manifest).Replace("\"formatVersion\": 1", "\"formatVersion\": 99"));

        Assert.Contains("Update eob", Eob.Run(scratch, "report", "finished").Expect(2).Errors);
    }

    private List<string> Outcomes(string folder) => Tables.Query(scratch.PathTo(folder), """
        select run_id, index, replication, x, objective, value, feasible from evaluations join runs using (run_id) order by 1, 2
        """);
}
