using System.Text.Json;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class StudyTests : IDisposable
{
    private const string Problems =
        """ "seed": 7, "budget": 15, "problems": [{ "use": "branin", "options": { "noiseSd": 1 } }, "inventory"] """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_study_prints_a_leaderboard_and_stores_tables_that_DuckDB_reads()
    {
        var run = Eob.RunStudy(scratch, Study(""" "random", "tpe" """)).Expect(0);

        Assert.Contains("tpe", run.Output);
        Assert.All(["manifest.json", "leaderboard.md", "report.html"], name =>
            Assert.True(File.Exists(scratch.PathTo($"out/{name}")), name));
        Assert.Equal(["8|ok|15|15"], Query("select count(*), status, budget, spent from runs group by all"));
        Assert.Equal(["120|2|0|14"], Query("select count(*), len(x), min(index), max(index) from evaluations group by all"));
        Assert.Equal(
            ["0"],
            Query(
                """
                select count(*) from runs join (select run_id, min(objective) as least from evaluations group by run_id) using (run_id)
                join (from recommendations where share = 1) as last using (run_id) where best_observed != least or runs.value != last.value
                """));
    }

    [Fact, Long]
    public void The_report_gives_the_score_that_the_tables_and_anchors_imply()
    {
        Eob.RunStudy(
                scratch,
                """
                { "repeats": 4, "problems": [{ "use": "branin", "budget": 10, "anchors": { "baseline": 30, "best": 0 } }], "optimisers": ["random"] }
                """)
            .Expect(0);

        var report = Eob.Run(scratch, "report", "out", "--format", "json").Expect(0).Json;
        var expected = double.Parse(Query("select avg(greatest(0, 100 * (30 - value) / 30)) from runs")[0], null);
        Assert.Equal(expected, report.GetProperty("optimisers")[0].GetProperty("score").GetDouble(), 1e-6);
    }

    [Fact, Long]
    public void Workers_and_the_order_and_number_of_entrants_change_no_run()
    {
        Eob.RunStudy(scratch, Study(""" "random", "tpe" """), "one", "--workers", "1").Expect(0);
        Eob.RunStudy(scratch, Study(""" "random", "tpe" """), "two", "--workers", "2").Expect(0);
        Eob.RunStudy(scratch, Study(""" "rre", "tpe", "random" """), "more").Expect(0);

        var expected = Tables.Content(scratch.PathTo("one"));
        Assert.Equal(expected, Tables.Content(scratch.PathTo("two")));
        Assert.Equal(expected, Tables.Content(scratch.PathTo("more"), "run_id not like '%/rre/%'"));
    }

    [Theory, Long]
    [InlineData(false)]
    [InlineData(true)]
    public void Added_entrants_and_repeats_run_only_the_new_cells(bool journalDeleted)
    {
        Eob.RunStudy(scratch, Study(""" "random" """)).Expect(0);
        var timings = Query("select run_id, optimiser_seconds from runs");
        if (journalDeleted)
        {
            Directory.Delete(scratch.PathTo("out/journal"), recursive: true);
        }

        Eob.RunStudy(scratch, Study(""" "tpe", "random" """, repeats: 3)).Expect(0);
        Eob.RunStudy(scratch, Study(""" "tpe", "random" """, repeats: 3), "whole").Expect(0);

        Assert.Equal(timings, Query("select run_id, optimiser_seconds from runs where optimiser = 'random' and repeat < 2"));
        Assert.Equal(Tables.Content(scratch.PathTo("whole")), Tables.Content(scratch.PathTo("out")));
    }

    [Fact, Long]
    public void A_folder_that_holds_a_different_study_is_left_alone()
    {
        Eob.RunStudy(scratch, Study(""" "random", "tpe" """)).Expect(0);
        var before = File.ReadAllBytes(scratch.PathTo("out/runs.parquet"));

        var refusal = Eob.RunStudy(scratch, Study(""" "random" """).Replace("\"seed\": 7", "\"seed\": 8").Replace("15", "14"))
            .Expect(2);

        Assert.All(["seed was 7", "had budget 15", "\"tpe\" is no longer", "--out"], part =>
            Assert.Contains(part, refusal.Errors));
        Assert.Equal(before, File.ReadAllBytes(scratch.PathTo("out/runs.parquet")));
    }

    [Fact, Long]
    public void A_lost_table_is_rebuilt_from_the_journal_and_without_one_the_folder_is_left_alone()
    {
        var study = Study(""" "random" """);
        Eob.RunStudy(scratch, study).Expect(0);
        var expected = Tables.Content(scratch.PathTo("out"));

        File.Delete(scratch.PathTo("out/evaluations.parquet"));
        Eob.RunStudy(scratch, study).Expect(0);
        Assert.Equal(expected, Tables.Content(scratch.PathTo("out")));

        File.Delete(scratch.PathTo("out/evaluations.parquet"));
        Directory.Delete(scratch.PathTo("out/journal"), recursive: true);
        Assert.Contains("neither their journal nor evaluations.parquet", Eob.RunStudy(scratch, study).Expect(2).Errors);
        Assert.True(Eob.Run(scratch, "report", "out", "--format", "json").Expect(0).Json.GetProperty("complete").GetBoolean());
    }

    [Fact, Long]
    public void A_changed_plug_in_is_noticed()
    {
        var copy = Path.Combine(Directory.CreateDirectory(scratch.PathTo("mine")).FullName, "Misbehaving.dll");
        File.Copy(Path.Combine(Eob.OutputOf("tests/Misbehaving"), "Misbehaving.dll"), copy);
        var study = """{ "repeats": 1, "pluginPaths": ["mine"], "problems": ["minefield"], "optimisers": ["faulty"] }""";
        Eob.RunStudy(scratch, study).Expect(0);

        File.AppendAllText(copy, "more");

        Assert.Contains("\"faulty\" has a changed plug-in DLL", Eob.RunStudy(scratch, study).Expect(2).Errors);
    }

    [Fact, Long]
    public void A_DLL_that_cannot_load_is_named_and_stops_no_other()
    {
        scratch.Write("mine/broken.dll", "not a library");
        var run = Eob.RunStudy(
                scratch,
                $$"""
                { "repeats": 1, "pluginPaths": ["mine", {{Eob.Misbehaving}}], "problems": ["minefield"], "optimisers": ["greedy"] }
                """)
            .Expect(0);

        Assert.Contains("broken.dll: cannot be loaded: it is not a .NET assembly", run.Errors);
        Assert.Contains("optimiser \"shapeless\" cannot be loaded", run.Errors);
        Assert.Equal(["20|20"], Query("select spent, evaluations from runs"));
    }

    [Fact]
    public void A_bad_study_gets_all_its_errors_with_their_lines_and_nothing_runs()
    {
        var run = Eob.RunStudy(
                scratch,
                """
                {
                  "repeats": 0,
                  "sead": 1,
                  "problems": [
                    { "use": "hospital", "options": { "cases": "nowhere.csv" } },
                    { "use": "branin", "budget": "ten" }
                  ],
                  "optimisers": ["tep",
                    { "use": "rre", "options": { "initialPoint": 3 } },
                    "rre"]
                }
                """)
            .Expect(2);

        string[] expected =
        [
            ":2: \"repeats\" must be a whole number from 1",
            ":3: \"sead\" is not a key of the study. Did you mean \"seed\"?",
            ":5: file \"nowhere.csv\" was not found",
            ":6: \"budget\" must be a number",
            ":8: optimiser \"tep\" was not found. Did you mean \"tpe\"?",
            ":9: \"initialPoint\" is not a key",
            ":10: the label \"rre\" is already used on line 9",
        ];
        Assert.All(expected, error => Assert.Contains("bench.json" + error, run.Errors));
        Assert.False(Directory.Exists(scratch.PathTo("out")));
    }

    [Fact, Long]
    public void Labels_never_become_file_names()
    {
        var label = JsonSerializer.Serialize("../x/y|é中");
        var study = scratch.Write(
            "deep/bench.json",
            $$"""
            { "name": {{label}}, "repeats": 1, "budget": 3, "problems": [{ "use": "branin", "as": {{label}} }], "optimisers": [{ "use": "random", "as": {{label}} }] }
            """);
        Eob.Run(scratch, "run", study).Expect(0);

        Assert.Equal(["../x/y|é中"], Tables.Query(scratch.PathTo("results/x-y"), "select optimiser from runs"));
    }

    [Fact, Long]
    public void A_pair_that_cannot_work_is_skipped_with_the_reason()
    {
        var run = Eob.RunStudy(
                scratch,
                """
                { "repeats": 1, "budget": 12, "problems": ["branin", "ems-threshold"], "optimisers": ["random", "straddle"] }
                """)
            .Expect(0);

        Assert.Contains("random on ems-threshold: it minimises", run.Errors);
        Assert.Contains("straddle on branin: it finds where a threshold is crossed", run.Errors);
        Assert.Equal(["branin|random", "ems-threshold|straddle"], Query("select problem, optimiser from runs"));
    }

    [Fact]
    public void A_dry_run_prints_the_totals_and_writes_nothing()
    {
        var run = Eob.RunStudy(
                scratch,
                $$"""
                { "repeats": 3, "pluginPaths": [{{Eob.Misbehaving}}], "problems": ["tally"], "optimisers": ["random", "greedy"] }
                """,
                "out",
                "--dry-run")
            .Expect(0);

        // Six runs of 20; for each, three checkpoints of 2 and a final 4; a play-off of 6 x 4 and 3 x 4; and 10 baseline points.
        Assert.Matches(@"tally +6 +120 +96 +10 +226", run.Output);
        Assert.Equal([scratch.PathTo("bench.json")], Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact, Long]
    public void A_study_on_the_Oberberg_files_runs_to_its_leaderboard()
    {
        var options = JsonSerializer.Serialize(
            new
            {
                cases = Prerequisite.OutsideData("hospital/oberberg-cases.csv"),
                beds = Prerequisite.OutsideData("hospital/oberberg-beds.csv"),
            });
        var run = Eob.RunStudy(
                scratch,
                $$"""
                { "repeats": 2, "problems": [{ "use": "hospital", "as": "oberberg", "budget": 30, "options": {{options}} }], "optimisers": ["random", "tpe"] }
                """)
            .Expect(0);

        Assert.Contains("provisional", run.Output);
        Assert.Equal(["4"], Query("select count(*) from runs where status = 'ok' and value between 5 and 15"));
    }

    private static string Study(string optimisers, int repeats = 2) =>
        $$"""{ "repeats": {{repeats}}, {{Problems}}, "optimisers": [{{optimisers}}] }""";

    private List<string> Query(string sql) => Tables.Query(scratch.PathTo("out"), sql);
}
